package explain

// The codes of the warnings.
const (
	CodeFacts    = "conflicting-facts"
	CodeRun      = "conflicting-run"
	CodeLiveness = "no-infinite-trace"
	CodePremise  = "premise-never-true"
	CodeOverflow = "overflow"

	codeDeadEvent = "dead-event"
)

// doubts has the warnings that undermine a verdict, the gravest first.
var doubts = []struct{ code, phrase string }{
	{CodeFacts, "vacuous: the facts have no instance"},
	{CodeOverflow, "relies on integer overflow"},
	{CodeLiveness, "vacuous: no trace is infinite"},
	{CodePremise, "vacuous: a premise is never true"},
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
