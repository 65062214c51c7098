package report

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// A trace must fit in an editor's pop-up. The viewer, the JSON and a Whole view are never cut.
const (
	lineWidth    = 96
	maxTuples    = 40  // of one relation
	maxPartLines = 100 // of the fixed relations, and of the states
)

// Text prints an instance: the quantified variables, the fixed relations once, what changes from
// state to state, where the loop returns, and the notes. It has no final line end.
func (v *View) Text() string {
	text := v.TextWithoutNotes()
	for _, note := range v.Notes {
		text += "\nnote: " + note
	}
	return text
}

// TextWithoutNotes is for a caller that shows the notes in its own way.
func (v *View) TextWithoutNotes() string {
	lines := v.lines()
	var sliced []string
	for _, slice := range v.Slices {
		part := *slice.View
		part.whole = v.whole
		sliced = append(sliced, "at "+strings.Join(slice.At, ", ")+":")
		for _, line := range part.lines() {
			sliced = append(sliced, "  "+line)
		}
	}
	if lines = append(lines, v.cut(sliced, "")...); len(lines) == 0 {
		return "no atoms but those that the model names"
	}
	return strings.Join(lines, "\n")
}

func (v *View) lines() (lines []string) {
	for _, variable := range v.Variables {
		lines = append(lines, v.variableLines("", variable)...)
	}
	fixed := slices.Concat(v.Fixed, v.Functions)
	if len(v.States) == 0 {
		return append(lines, v.cut(v.valueLines("", fixed), "")...)
	}
	if fixed := v.cut(v.valueLines("  ", fixed), "  "); len(fixed) > 0 {
		lines = append(append(lines, "in every state:"), fixed...)
	}
	return append(append(lines, v.cut(v.stateLines(), "")...), v.ending())
}

func (v *View) cut(lines []string, indent string) []string {
	if v.whole || len(lines) <= maxPartLines+1 {
		return lines
	}
	notice := fmt.Sprintf("%s… %d more lines are cut; -v, the viewer and the JSON have them all", indent, len(lines)-maxPartLines)
	return append(lines[:maxPartLines], notice)
}

func (v *View) variableLines(indent string, r Relation) []string {
	if len(r.Tuples) == 1 {
		return []string{indent + r.Name + " = " + tupleText(r.Tuples[0])}
	}
	return v.setLines(indent, r.Name+" = ", r.Tuples)
}

// valueLines gives each relation in full, except that the empty ones share a line.
func (v *View) valueLines(indent string, relations []Relation) []string {
	var lines, empty []string
	for _, r := range relations {
		switch {
		case r.implied:
		case len(r.Tuples) == 0:
			empty = append(empty, r.Name)
		default:
			lines = append(lines, v.setLines(indent, r.Name+" = ", r.Tuples)...)
		}
	}
	if len(empty) > 0 {
		lines = append(lines, wrap(indent, "empty: ", empty, "")...)
	}
	return lines
}

func (v *View) stateLines() []string {
	var lines []string
	for i, state := range v.States {
		heading := state.Name
		if i > 0 && v.States[i-1].Event != "" {
			heading += ", after " + v.States[i-1].Event
		}
		if v.Loop != nil && *v.Loop == i {
			heading += " (the loop starts here)"
		}
		body, otherwise := v.valueLines("  ", state.values()), ": nothing is mutable"
		if i > 0 {
			body, otherwise = v.changeLines(v.States[i-1], state), ": no change"
		}
		for _, variable := range slices.Backward(state.Variables) {
			body = append(v.variableLines("  ", variable), body...)
		}
		if len(body) > 0 {
			otherwise = ":"
		}
		lines = append(append(lines, heading+otherwise), body...)
	}
	return lines
}

func (s State) values() []Relation { return slices.Concat(s.Relations, s.Functions) }

func (v *View) ending() string {
	last := v.States[len(v.States)-1]
	if v.Loop == nil {
		return "the trace ends at " + last.Name
	}
	if last.Event != "" {
		return "then, after " + last.Event + ", back to " + v.States[*v.Loop].Name + ", for ever"
	}
	return "then back to " + v.States[*v.Loop].Name + ", for ever"
}

func (v *View) changeLines(before, after State) []string {
	var lines []string
	earlier := before.values()
	for i, r := range after.values() {
		old := earlier[i].Tuples
		removed, added := without(old, r.Tuples), without(r.Tuples, old)
		if replaced := len(removed) > 0 && len(added) > 0 && len(removed) == len(old); replaced {
			lines = append(lines, v.setLines("  ", r.Name+" = ", added)...)
			continue
		}
		if len(removed) > 0 {
			lines = append(lines, v.setLines("  ", r.Name+" -= ", removed)...)
		}
		if len(added) > 0 {
			lines = append(lines, v.setLines("  ", r.Name+" += ", added)...)
		}
	}
	return lines
}

func without(tuples, others [][]string) [][]string {
	drop := make(map[string]bool, len(others))
	for _, tuple := range others {
		drop[tupleText(tuple)] = true
	}
	return slices.DeleteFunc(slices.Clone(tuples), func(tuple []string) bool { return drop[tupleText(tuple)] })
}

func tupleText(tuple []string) string { return strings.Join(tuple, "->") }

func (v *View) setLines(indent, head string, tuples [][]string) []string {
	var items []string
	for i, tuple := range tuples {
		if i == maxTuples && !v.whole {
			items = append(items, fmt.Sprintf("… and %d more", len(tuples)-maxTuples))
			break
		}
		items = append(items, tupleText(tuple))
	}
	return wrap(indent, head+"{", items, "}")
}

// wrap lists items between head and tail, on as many lines as they need.
func wrap(indent, head string, items []string, tail string) []string {
	var lines []string
	line := indent + head
	for i, item := range items {
		switch {
		case i == 0:
			line += item
		case utf8.RuneCountInString(line)+utf8.RuneCountInString(item)+len(", ,") > lineWidth:
			lines = append(lines, line+",")
			line = indent + "    " + item
		default:
			line += ", " + item
		}
	}
	return append(lines, line+tail)
}
