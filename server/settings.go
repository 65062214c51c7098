package server

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"time"

	"go.lsp.dev/protocol"
	"go.uber.org/zap/zapcore"

	"temper/server/internal/verdict"
	"temper/server/internal/worker"
)

const maxBudget = 365 * 24 * time.Hour

type settings struct {
	verdict.Settings
	hints    hintSettings
	logLevel zapcore.Level
}

type hintSettings struct{ verdicts, implicitState bool }

var defaultSettings = settings{
	Settings: verdict.Settings{When: verdict.OnTyping, Settings: worker.Settings{Budget: 10 * time.Second, Prove: true}},
	hints:    hintSettings{verdicts: true},
	logLevel: zapcore.InfoLevel,
}

// configuration is the settings and where they came from.
type configuration struct {
	settings         settings
	initial          []byte // initializationOptions
	complaints       []string
	pulls            int  // requests for the settings so far; only the answer to the last counts
	awaitingSettings bool // nothing is solved before the user's settings are known
}

// setting reads one JSON value, as encoding/json decodes it, and reports whether it was a good one.
type setting struct {
	name, wants string
	read        func(s *settings, value any) bool
}

var knownSettings = []setting{
	{"check", `"typing", "save" or "request"`, func(s *settings, v any) bool {
		when, _ := v.(string)
		return assign(&s.When, verdict.Trigger(when), verdict.OnTyping, verdict.OnSave, verdict.OnRequest)
	}},
	{"budget", "a number of seconds above 0", func(s *settings, v any) bool {
		seconds, ok := v.(float64)
		if ok = ok && seconds > 0; ok {
			s.Budget = time.Duration(min(seconds, maxBudget.Seconds()) * float64(time.Second))
		}
		return ok
	}},
	{"solver", "the path of a program", func(s *settings, v any) bool { return assign(&s.Options.Solver, v) }},
	{"noOverflow", "true or false", func(s *settings, v any) bool { return assign(&s.Options.NoOverflow, v) }},
	{"prove", "true or false", func(s *settings, v any) bool { return assign(&s.Prove, v) }},
	{"unroll", "a whole number, 0 or more", func(s *settings, v any) bool {
		depth, ok := v.(float64)
		if ok = ok && depth >= 0 && depth == float64(int32(depth)); ok {
			s.Options.Unroll = int(depth)
		}
		return ok
	}},
	{"logLevel", `"debug", "info", "warn" or "error"`, func(s *settings, v any) bool {
		var name string
		return assign(&name, v, "debug", "info", "warn", "error") && s.logLevel.Set(name) == nil
	}},
	{"inlayHints", "an object with `verdicts` and `implicitState`", func(*settings, any) bool { return false }},
	{"inlayHints.verdicts", "true or false", func(s *settings, v any) bool { return assign(&s.hints.verdicts, v) }},
	{"inlayHints.implicitState", "true or false", func(s *settings, v any) bool { return assign(&s.hints.implicitState, v) }},
}

// assign stores a value if it has the right type and, where choices are given, is one of them.
func assign[T comparable](target *T, value any, choices ...T) bool {
	typed, ok := value.(T)
	if ok = ok && (choices == nil || slices.Contains(choices, typed)); ok {
		*target = typed
	}
	return ok
}

// parseSettings lays each JSON object over the ones before it.
func parseSettings(layers ...[]byte) (s settings, complaints []string) {
	values := map[string]any{}
	for _, layer := range layers {
		maps.Copy(values, flatten(layer))
	}
	s = defaultSettings
	for _, known := range knownSettings {
		if value, given := values[known.name]; given && !known.read(&s, value) {
			written, _ := json.Marshal(value) // it came from JSON
			complaints = append(complaints, fmt.Sprintf("The setting temper.%s must be %s, not %.80s. The default is used.", known.name, known.wants, written))
		}
	}
	return s, complaints
}

// flatten reads the section `temper`, with or without that key around it, into dotted names.
func flatten(layer []byte) map[string]any {
	var section map[string]any
	_ = json.Unmarshal(layer, &section) // clients send null, [] or nothing for "no settings"
	if inner, wrapped := section["temper"]; wrapped {
		section, _ = inner.(map[string]any)
	}
	switch hints := section["inlayHints"].(type) {
	case map[string]any:
		delete(section, "inlayHints")
		for name, value := range hints {
			section["inlayHints."+name] = value
		}
	case []any:
		if len(hints) == 0 { // Lua's empty table
			delete(section, "inlayHints")
		}
	}
	maps.DeleteFunc(section, func(_ string, value any) bool { return value == nil })
	return section
}

func askForSettingChanges(o *offer) {
	if enabled(orZero(o.client.Workspace.DidChangeConfiguration).DynamicRegistration) {
		o.register(protocol.MethodWorkspaceDidChangeConfiguration, `{"section":"temper"}`)
	}
}

// didChangeConfiguration takes the settings that the notification brings. If it brings none, it only
// says that they have changed.
func (s *server) didChangeConfiguration(params *protocol.DidChangeConfigurationParams) {
	given := flatten(params.Settings)
	bringsSome := slices.ContainsFunc(knownSettings, func(known setting) bool { return given[known.name] != nil })
	if !bringsSome && enabled(s.client.Workspace.Configuration) {
		s.pullSettings()
		return
	}
	s.pulls++
	s.awaitingSettings = false
	s.configure(params.Settings)
}

func (s *server) pullSettings() {
	if !enabled(s.client.Workspace.Configuration) {
		return
	}
	s.pulls++
	pull := s.pulls
	go func() {
		var sections []protocol.LSPAny
		params := &protocol.ConfigurationParams{Items: []protocol.ConfigurationItem{{Section: new("temper")}}}
		answered := s.ask(protocol.MethodWorkspaceConfiguration, params, &sections) && len(sections) > 0

		s.mu.Lock()
		defer s.mu.Unlock()
		if pull != s.pulls {
			return
		}
		s.awaitingSettings = false
		if answered {
			s.configure(sections[0])
		} else {
			s.applySettings()
		}
	}()
}

func (s *server) configure(section []byte) {
	parsed, complaints := parseSettings(s.initial, section)
	for _, complaint := range complaints {
		if !slices.Contains(s.complaints, complaint) {
			s.tell(protocol.MessageTypeWarning, complaint)
		}
	}
	if parsed.hints != s.settings.hints && len(s.files.View().Documents()) > 0 {
		s.staleHints.Ring()
		s.staleLenses.Ring() // a verdict is a lens where it is no hint
	}
	s.settings, s.complaints = parsed, complaints
	s.applySettings()
}

func (s *server) applySettings() {
	s.logLevel.SetLevel(s.settings.logLevel)
	s.verdicts.Configure(s.settings.Settings, !s.awaitingSettings)
}
