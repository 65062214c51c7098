package explain

// The codes of the warnings.
const (
	codeFacts     = "conflicting-facts"
	codeRun       = "conflicting-run"
	codeLiveness  = "no-infinite-trace"
	codePremise   = "premise-never-true"
	codeOverflow  = "overflow"
	codeDeadEvent = "dead-event"
)

// doubts has the warnings that undermine a verdict, the gravest first.
var doubts = []struct{ code, phrase string }{
	{codeFacts, "vacuous: the facts have no instance"},
	{codeOverflow, "relies on integer overflow"},
	{codeLiveness, "vacuous: no trace is infinite"},
	{codePremise, "vacuous: a premise is never true"},
	{codeDeadEvent, "an event never happens"},
}

// Doubt says in a few words why the verdict is not to be trusted, such as "vacuous: the facts have no
// instance". It is empty if no such reason was found. The Warnings have the details.
func (x Explanation) Doubt() string {
	for _, doubt := range doubts {
		for _, warning := range x.Warnings {
			if warning.Code == doubt.code {
				return doubt.phrase
			}
		}
	}
	return ""
}
