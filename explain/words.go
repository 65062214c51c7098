package explain

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"temper/explain/internal/tree"
	"temper/internal/eval"
	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/source"
)

const (
	maxQuoted      = 100 // characters of source text
	maxTuplesShown = 8   // of a value inside a sentence
	maxTuplesBound = 64  // of a quantified set or relation, which the instance may not show
	maxLoopShown   = 5   // states
)

var commentOrString = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|(?:--|//)[^\r\n]*|(?s:/\*.*?\*/)`)

// oneLine is source text without its comments and layout.
func oneLine(span source.Span) string {
	text := commentOrString.ReplaceAllStringFunc(span.Text(), func(match string) string {
		if match[0] == '"' {
			return match
		}
		return " "
	})
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if len(runes) > maxQuoted {
		return string(runes[:maxQuoted]) + "…"
	}
	return string(runes)
}

func quote(span source.Span) string { return "`" + oneLine(span) + "`" }

// relationText writes one tuple bare, and any other number in braces.
func (s *scene) relationText(r instance.Relation, limit int) string {
	var tuples []string
	for _, tuple := range r.Tuples[:min(len(r.Tuples), limit)] {
		var names []string
		for _, atom := range tuple {
			names = append(names, s.in.Atoms[atom].Name)
		}
		tuples = append(tuples, strings.Join(names, "->"))
	}
	if len(r.Tuples) == 1 {
		return tuples[0]
	}
	if len(r.Tuples) > limit {
		tuples = append(tuples, fmt.Sprintf("… and %d more", len(r.Tuples)-limit))
	}
	return "{" + strings.Join(tuples, ", ") + "}"
}

// steadyText is the value of an expression, if that is the same all through a stretch.
func (s *scene) steadyText(e *model.Expr, env *eval.Env, when stretch) (string, bool) {
	if e.Type.Formula {
		return "", false
	}
	limit := maxTuplesShown
	if isQuantified(e, env) {
		limit = maxTuplesBound
	}
	first, _ := s.value(e, env, when.from)
	return s.relationText(first, limit), when.all(func(at int) bool {
		value, ok := s.value(e, env, at)
		return ok && value.Equal(first)
	})
}

// bindingsText gives the variables that e mentions, as in "m = Message0, p = Port1".
func (s *scene) bindingsText(e *model.Expr, env *eval.Env, when stretch) string {
	var bindings []string
	free := tree.Free(e)
	slices.SortStableFunc(free, func(a, b *model.Var) int { return a.NameSpan.Start - b.NameSpan.Start })
	for _, v := range free {
		if text, steady := s.steadyText(tree.VarRef(v), env, when); steady {
			bindings = append(bindings, v.Name+" = "+text)
		}
	}
	return strings.Join(bindings, ", ")
}

// isQuantified reports whether e is a quantifier's variable, or a name that stands for one.
func isQuantified(e *model.Expr, env *eval.Env) bool {
	if e.Op != model.VarRef {
		return false
	}
	meaning, scope, defined := env.Definition(e.Var)
	return !defined || isQuantified(meaning, scope)
}

// stateName is the name that a printed trace gives a state.
func (s *scene) stateName(state int) string {
	if s.line == nil {
		return "state " + strconv.Itoa(state)
	}
	return s.in.Atoms[s.line.Atoms[state]].Name
}

// loopText goes round the loop once, by number where the states' names have their numbers.
func (s *scene) loopText() string {
	var stops []string
	for at := s.in.Loop; at <= s.length(); at++ {
		stop := s.stateName(s.stateAt(at))
		if number := strconv.Itoa(s.stateAt(at)); s.line == nil || stop == s.line.Sig.Name+number {
			stop = number
		}
		stops = append(stops, stop)
	}
	if s.period() > maxLoopShown {
		stops = slices.Replace(stops, 2, len(stops)-2, "…")
	}
	return "the loop " + strings.Join(stops, "→")
}

// positionText tells the rounds of the loop apart only where a past operator can.
func (b *blamer) positionText(at int) string {
	if at >= b.length() && b.looksBack {
		return fmt.Sprintf("%s (round %d of the loop)", b.stateName(b.stateAt(at)), (at-b.in.Loop)/b.period()+1)
	}
	return b.stateName(b.stateAt(at))
}

func (b *blamer) stretchText(when stretch) string {
	wholeLoop := when.endless && (when.from == b.in.Loop || when.from > b.in.Loop && !b.looksBack)
	switch {
	case b.period() == 1 && (wholeLoop || when.recurs):
		return "in " + b.positionText(when.from) + ", which repeats for ever"
	case wholeLoop:
		return "in every state of " + b.loopText()
	case when.endless:
		return "in every state from " + b.positionText(when.from) + " on, for ever"
	case when.recurs:
		return "in " + b.positionText(when.from) + ", each time round " + b.loopText()
	case when.from == when.to:
		return "in " + b.positionText(when.from)
	}
	return "in every state from " + b.positionText(when.from) + " to " + b.positionText(when.to)
}

// sentence words a claim: "in `delivered`, with m = Message0: `m in inbox` is false in State1 (`inbox` is {})".
func (b *blamer) sentence(c claim, r role) string {
	var setting []string
	if len(c.calls) > 0 {
		setting = append(setting, "in `"+c.calls[len(c.calls)-1].Func.Name+"`")
	}
	if bindings := b.bindingsText(c.Expr, c.env, c.when); bindings != "" {
		setting = append(setting, "with "+bindings)
	}
	text := quote(c.Span) + " is " + c.value.String()
	if r == condition {
		text = "the condition " + text
	}
	if len(setting) > 0 {
		text = strings.Join(setting, ", ") + ": " + text
	}
	if b.hasCurrentState() {
		text += " " + b.stretchText(c.when)
	}
	if operands := b.operandsText(c); operands != "" {
		text += " (" + operands + ")"
	}
	return text
}

// operandsText gives the values that a comparison compares, or that a quantifier ranges over.
func (b *blamer) operandsText(c claim) string {
	e := c.Expr
	if e.Op == model.Not {
		e = e.Args[0]
	}
	operands := e.Args
	if len(e.Decls) > 0 {
		operands = []*model.Expr{e.Decls[0].Bound}
	}
	var values []string
	for _, operand := range operands {
		if operand.Op == model.VarRef || operand.Span.File == nil || operand.Op == model.SigRef && operand.Sig.Builtin {
			continue
		}
		if text, steady := b.steadyText(operand, c.env, c.when); steady && text != oneLine(operand.Span) {
			verb := " is "
			if overflow, found := b.overflowIn(operand, c.env, c.when.from); found && !overflow.ByZero {
				verb = " wraps to "
			}
			values = append(values, quote(operand.Span)+verb+text)
		}
	}
	return strings.Join(values, ", ")
}

// ScopeText makes a result's Scope fit to follow "within".
func ScopeText(scope string) string {
	if scope == "" {
		return "the default scope"
	}
	if _, err := strconv.Atoi(scope); err == nil {
		return "scope " + scope
	}
	return scope
}
