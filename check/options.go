package check

// Options are the settings of a search. The zero value has the Analyzer's defaults.
type Options struct {
	NoOverflow bool   // discard instances that overflow
	Unroll     int    // how deep a function may call itself; with 0, recursion is an error
	Solver     string // a DIMACS program to use instead of the embedded solver
	Workers    int    // cores for one hard command

	// These change no verdict, which tests confirm.
	NoSymmetryBreaking, NoPreprocessing, NoIncremental bool
}
