package logic

import (
	"context"

	"temper/internal/model"
	"temper/internal/shortcut"
	"temper/internal/source"
)

// maxTerms limits what calls and recursion may expand to.
const maxTerms = 1_000_000

// Options are what lowering must know of the scope and the settings.
type Options struct {
	NoOverflow     bool
	Unroll         int
	IntMin, IntMax int
	MaxArity       int
	Possible       map[*model.Sig][]int // atoms
	Shortcuts      shortcut.Set
	Settled        map[*model.Expr]bool // formulas that the bounds already make true
}

// Requirement is a conjunct of the problem, to hold in the first state or in all.
type Requirement struct {
	Term   *Term
	Always bool // then Term is not Looping
	InGoal bool
}

// Skolem is a relation that stands for an outermost existential variable.
type Skolem struct {
	Var    *model.Var
	Term   *Term
	Within *Term // its value in the first state has every tuple that the variable may have
	InGoal bool
	Single bool  // it is one atom, where it means something
	Needs  *Term // if not nil, the variable means something only where this holds
}

// Stop carries an error out of a deep recursion, by panic.
type Stop struct{ Err error }

// Catch, deferred, turns a Stop into an error.
func Catch(err *error) {
	switch failure := recover().(type) {
	case nil:
	case Stop:
		*err = failure.Err
	default:
		panic(failure)
	}
}

// Lowerer holds a lowered problem.
type Lowerer struct {
	Requirements []Requirement
	Skolems      []*Skolem
	FieldBounds  map[*model.Field]*Term // what `this.field` is within, `this` being in slot 0

	ctx             context.Context
	options         Options
	problem         *model.Problem
	table           table
	varyingUniverse bool
	at              source.Span

	free       map[*model.Expr][]*model.Var
	arithmetic map[*model.Expr]bool
	formulas   map[*model.Expr]int // numbers those that a let has bound
	lowered    map[loweredKey]*Term
	narrowed   map[existsKey]*Term
	overflow   map[*Term]*Term
	required   map[Requirement]bool
	calls      []*model.Func
	stamps     int
	steps      int
}

// Lower turns a problem, with the constraints that its declarations imply, into requirements.
func Lower(ctx context.Context, problem *model.Problem, options Options) (l *Lowerer, err error) {
	defer Catch(&err)
	l = &Lowerer{
		FieldBounds: map[*model.Field]*Term{},
		ctx:         ctx, options: options, problem: problem, at: problem.Command.Span,
		table: table{terms: map[termKey]*Term{}},
		free:  map[*model.Expr][]*model.Var{}, lowered: map[loweredKey]*Term{}, narrowed: map[existsKey]*Term{},
		formulas: map[*model.Expr]int{}, arithmetic: map[*model.Expr]bool{}, overflow: map[*Term]*Term{}, required: map[Requirement]bool{},
	}
	l.varyingUniverse = problem.Model.Varies(model.Univ)
	for _, sig := range problem.Model.Sigs {
		l.require(l.declareSig(sig), true)
		for _, field := range sig.Fields {
			l.require(l.declareField(field), true)
		}
	}
	for _, order := range problem.Model.EnumOrders() {
		l.require(l.declareEnumOrder(order), false)
	}
	for _, fact := range problem.Facts {
		l.require(l.lower(fact.Formula, nil, stance{}), false)
	}
	given := len(l.Requirements)
	l.require(l.lower(problem.Goal, nil, stance{inGoal: true}), false)
	for i := given; i < len(l.Requirements); i++ {
		l.Requirements[i].InGoal = true
	}
	l.ctx, l.free, l.lowered, l.narrowed = context.Background(), nil, nil, nil
	return l, nil
}

// require splits a formula into conjuncts, through `always` too.
func (l *Lowerer) require(t *Term, always bool) {
	requirement := Requirement{Term: t, Always: always && t.Varying}
	if l.required[requirement] {
		return
	}
	l.required[requirement] = true
	stateByState := l.may(shortcut.StateByState)
	switch {
	case t.Op == And:
		for _, conjunct := range t.Args {
			l.require(conjunct, always)
		}
	case t.Op == Not && t.Args[0].isEventually() && stateByState:
		l.require(l.not(t.Args[0].Args[1]), true)
	case requirement.Always && (t.Looping || !stateByState):
		l.Requirements = append(l.Requirements, Requirement{Term: l.always(t)})
	default:
		l.Requirements = append(l.Requirements, requirement)
	}
}

func (l *Lowerer) may(s shortcut.Set) bool { return l.options.Shortcuts.Has(s) }

// grew checks the limits after a new term.
func (l *Lowerer) grew(t *Term) {
	switch {
	case t.Arity > l.options.MaxArity:
		l.fail(l.at, "too-large", "this relation has %d columns, and with this many atoms the limit is %d", t.Arity, l.options.MaxArity)
	case t.ID > maxTerms:
		l.fail(l.problem.Command.Span, "too-large", "with its calls expanded, this command has more than %d terms", maxTerms)
	}
}

func (l *Lowerer) fail(span source.Span, code, format string, args ...any) {
	panic(Stop{source.Errorf(span, code, format, args...)})
}
