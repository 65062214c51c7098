package sat

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
)

// External returns a solver that runs the DIMACS program at path, or of that
// name on PATH, afresh for each Solve. The program may answer as in the SAT
// competition, or in a result file as MiniSat does. Its models are checked, and
// it must first solve a small satisfiable test formula. Failed returns all the
// assumptions.
func External(path string) Solver { return &external{path: path} }

type external struct {
	path        string
	formula     CNF
	assumptions []Lit
	model       model
	failed      []Lit
}

func (x *external) Add(clause ...Lit)  { x.formula.Add(clause...) }
func (x *external) Assume(lits ...Lit) { x.assumptions = append(x.assumptions, lits...) }
func (x *external) Value(l Lit) bool   { return x.model.value(l) }
func (x *external) Failed() []Lit      { return slices.Clone(x.failed) }

func (x *external) Solve(ctx context.Context) (Status, error) {
	assumptions := x.assumptions
	x.assumptions, x.model, x.failed = nil, nil, nil
	formula := x.formula // a copy, so that the units last for this solve only
	for _, l := range assumptions {
		formula.Add(l)
	}
	var result answer
	program, err := vet(ctx, x.path)
	if err == nil {
		result, err = program.solve(ctx, &formula)
	}
	switch {
	case ctx.Err() != nil:
		return Unknown, ctx.Err()
	case err != nil:
		return Unknown, fmt.Errorf("the SAT solver %s %w", x.path, err)
	case result.status == Sat:
		x.model = result.model
	default:
		x.failed = assumptions
	}
	return result.status, nil
}

// A program is an external solver and the way to call it.
type program struct {
	path       string
	resultFile bool // it takes a second argument, a file to write its answer to
}

// vetted maps the path of each program that has solved the probe to its program.
var vetted sync.Map

// vet has the program solve a small satisfiable formula, which shows that it
// works and how it gives its model.
func vet(ctx context.Context, path string) (program, error) {
	if known, ok := vetted.Load(path); ok {
		return known.(program), nil
	}
	var probe CNF
	for _, clause := range [][]Lit{{1, 2}, {-1, 2}, {-2, -3}, {3, 4, -1}, {1, 3}} {
		probe.Add(clause...)
	}
	p := program{path: path}
	result, err := p.solve(ctx, &probe)
	if errors.Is(err, errNoModel) {
		// Only now is a second argument safe: to others it names a proof file.
		p.resultFile = true
		result, err = p.solve(ctx, &probe)
	}
	if err != nil {
		return p, err
	}
	if result.status != Sat {
		return p, errors.New("cannot be trusted: it calls a satisfiable test formula unsatisfiable")
	}
	vetted.Store(path, p)
	return p, nil
}

// solve runs the program on f, and checks its answer as far as is possible.
// Its errors are worded to follow the program's name.
func (p program) solve(ctx context.Context, f *CNF) (answer, error) {
	folder, err := os.MkdirTemp("", "temper-sat-")
	if err != nil {
		return answer{}, fmt.Errorf("cannot be given its input: %w", err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	arguments := []string{filepath.Join(folder, "formula.cnf")}
	if err := writeFormula(ctx, arguments[0], f); err != nil {
		return answer{}, fmt.Errorf("cannot be given its input: %w", err)
	}
	if p.resultFile {
		arguments = append(arguments, filepath.Join(folder, "result"))
	}
	reader := newAnswerReader(f.variables)
	exitCode, err := p.run(ctx, arguments, reader)
	if err != nil {
		return answer{}, err
	}
	if p.resultFile {
		reader.readResultFile(arguments[1])
	}
	return reader.finish(exitCode, f)
}

func writeFormula(ctx context.Context, path string, f *CNF) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = f.WriteTo(cancellableWriter{ctx, file})
	return errors.Join(err, file.Close())
}

type cancellableWriter struct {
	ctx    context.Context
	writer io.Writer
}

func (w cancellableWriter) Write(text []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.writer.Write(text)
}

// run runs the program to its end, and returns its exit code if that is one
// that a solver ends with.
func (p program) run(ctx context.Context, arguments []string, output io.Writer) (int, error) {
	var complaint prefixWriter
	command := exec.CommandContext(ctx, p.path, arguments...)
	command.Stdout, command.Stderr = output, &complaint
	command.WaitDelay = time.Second // in case a child of the program keeps its output open
	err := runContained(command)
	if command.ProcessState == nil {
		return 0, fmt.Errorf("cannot be started: %w", err)
	}
	code := command.ProcessState.ExitCode()
	if code == 0 || code == exitSat || code == exitUnsat {
		return code, nil
	}
	if text := strings.TrimSpace(string(complaint)); text != "" {
		return 0, fmt.Errorf("failed (%v): %q", command.ProcessState, text)
	}
	return 0, fmt.Errorf("failed (%v)", command.ProcessState)
}

// A prefixWriter keeps the start of what is written to it.
type prefixWriter []byte

func (w *prefixWriter) Write(text []byte) (int, error) {
	const limit = 300
	*w = append(*w, text[:min(len(text), limit-len(*w))]...)
	return len(text), nil
}
