package analysis

import (
	"fmt"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

func (c *checker) declareCommand(syntax *ast.Command, number int) *model.Command {
	command := model.NewCommand(model.Declared{NameSpan: syntax.Keyword, Span: syntax.Span, Doc: syntax.Doc, Module: c.module}, syntax.Check, nil)
	command.Syntax = syntax
	switch {
	case syntax.Label != nil:
		command.Name, command.NameSpan = syntax.Label.Text, syntax.Label.Span
		c.referToDeclaration(command)
	case syntax.Target != nil:
		command.Name = syntax.Target.Text
	default:
		command.Name = fmt.Sprintf("%s$%d", command.Kind(), number)
	}
	if syntax.Expect != nil && syntax.Expect.Value >= 0 {
		command.Expect = min(syntax.Expect.Value, 1)
	}
	if syntax.Overall != nil {
		command.Overall = syntax.Overall.Value
		c.checkRange(&ast.Scope{At: syntax.Overall.At, From: syntax.Overall})
	}
	c.commands[syntax] = command
	return command
}

// resolveCommands lists the root's commands. As in the Analyzer, the targets and signatures that
// the commands of an opened module name need not exist.
func (c *checker) resolveCommands() {
	for _, module := range c.model.Modules {
		c.enter(module)
		c.lenient = module != c.model.Root
		for _, paragraph := range module.Syntax.Paragraphs {
			if syntax, ok := paragraph.(*ast.Command); ok {
				c.resolveCommand(c.commands[syntax])
			}
		}
	}
	c.lenient = false
	if len(c.model.Commands) == 0 {
		always := model.Formula(model.And, source.Span{})
		c.model.Commands = []*model.Command{model.NewCommand(model.Declared{Name: "Default", Module: c.model.Root}, false, always)}
	}
	for i, command := range c.model.Commands {
		command.Index = i
	}
}

func (c *checker) resolveCommand(command *model.Command) {
	syntax := command.Syntax
	if syntax.Target != nil {
		c.resolveTarget(command, syntax.Target)
	}
	for _, scope := range syntax.Scopes {
		if scope.From != nil && scope.Name != nil {
			c.resolveScope(command, scope)
		}
	}
	if c.module != c.model.Root {
		return
	}
	if last := len(c.model.Commands) - 1; syntax.FollowUp && last >= 0 {
		c.model.Commands = c.model.Commands[:last] // `a => b` counts as the one command b
	}
	c.model.Commands = append(c.model.Commands, command)
}

func (c *checker) resolveTarget(command *model.Command, name *ast.Name) {
	wanted := funcKind
	if command.Check {
		wanted = assertKind
	}
	command.Target = findOne(c, name, lookupQualified(c.module, name.Text, wanted), wanted)
	switch target := command.Target.(type) {
	case *model.Assert:
		command.Formula, command.Embedded = target.Body, target.Embedded
	case *model.Func:
		command.Formula, command.Embedded = runFormula(target), c.lettered[target]
		c.checkRun(target, name.Span)
	default:
		command.Formula = &model.Expr{Op: model.Bad, Span: name.Span}
	}
}

// runFormula asks for arguments that satisfy a predicate, or for which a function keeps to its result's bound.
func runFormula(f *model.Func) *model.Expr {
	formula := f.Body
	if f.Result != nil {
		formula = model.Formula(model.In, f.Span, f.Body, f.Result.Bound)
		if f.Result.Mult != ast.MultSet {
			formula.Right = f.Result.Mult
		}
	}
	if len(f.Params) > 0 {
		formula = model.Formula(model.ForSome, f.Span, formula)
		formula.Decls = f.Params
	}
	return formula
}

// checkRange reads `exactly from..to:step`.
func (c *checker) checkRange(syntax *ast.Scope) model.Scope {
	scope := model.Scope{Span: syntax.Span, Size: syntax.From.Value, UpTo: syntax.From.Value, Step: 1, Exactly: syntax.Exactly}
	switch {
	case syntax.To != nil:
		scope.UpTo = syntax.To.Value
		scope.Exactly = scope.Exactly || scope.UpTo == scope.Size
	case syntax.Ranged || syntax.Step != nil:
		scope.UpTo = model.Unbounded
	}
	if syntax.Step != nil && scope.UpTo != scope.Size {
		scope.Step = syntax.Step.Value
	}
	switch {
	case scope.Size < 0:
		c.errorf(syntax.Span, "invalid-scope", "a scope cannot be negative")
	case scope.UpTo < scope.Size:
		c.errorf(syntax.Span, "invalid-scope", "this range ends before it starts")
	case scope.Step < 1:
		c.errorf(syntax.Span, "invalid-scope", "the increment of a range must be at least 1")
	}
	return scope
}

func (c *checker) resolveScope(command *model.Command, syntax *ast.Scope) {
	scope, name := c.checkRange(syntax), syntax.Name.Text
	switch {
	case name == "Int" || name == "int":
		c.setFixedScope(&command.BitWidth, scope, "the bit width")
	case name == "seq":
		c.setFixedScope(&command.MaxSeq, scope, "the length of sequences")
	case name == "steps" && len(c.sigsNamed(c.module, name)) == 0:
		c.setSteps(command, scope)
	case c.spellsSteps(name):
		c.diagnostics = append(c.diagnostics, *oldSteps(syntax.Name.Span))
		c.setSteps(command, scope)
	case name == "univ" || name == "none" || name == "seq/Int":
		c.errorf(scope.Span, "invalid-scope", "`%s` cannot be given a scope", name)
	default:
		if scope.Sig = c.findSig(syntax.Name); scope.Sig == nil {
			return
		}
		if scope.Sig.Var && scope.Sig.Parent != model.Univ {
			c.errorf(scope.Span, "invalid-scope", "`%s` is `var` and not a top-level signature, so it cannot be given a scope", name)
		} else if scope.Sig.Var && scope.Exactly {
			c.errorf(scope.Span, "invalid-scope", "`%s` is `var`, so its scope cannot be exact", name)
		}
		command.Scopes = append(command.Scopes, scope)
	}
}

func (c *checker) setFixedScope(setting *int, scope model.Scope, what string) {
	switch {
	case *setting != model.Unset:
		c.errorf(scope.Span, "invalid-scope", "%s is given twice", what)
	case scope.UpTo > scope.Size:
		c.errorf(scope.Span, "invalid-scope", "%s cannot be a range", what)
	case scope.Exactly:
		c.errorf(scope.Span, "invalid-scope", "%s is always exact; leave out `exactly`", what)
	}
	*setting = scope.Size
}

func (c *checker) setSteps(command *model.Command, scope model.Scope) {
	switch {
	case command.MaxSteps != model.Unset:
		c.errorf(scope.Span, "invalid-scope", "the number of steps is given twice")
	case scope.Size < 1:
		c.errorf(scope.Span, "invalid-scope", "a trace has at least 1 step")
	case scope.UpTo == model.Unbounded && scope.Size != 1:
		c.errorf(scope.Span, "invalid-scope", "a range of steps without an end must start at 1")
	case scope.Step != 1:
		c.errorf(scope.Span, "invalid-scope", "a range of steps must rise by 1")
	}
	switch {
	case scope.Exactly:
		command.MinSteps, command.MaxSteps = scope.Size, scope.Size
	case scope.UpTo != scope.Size:
		command.MinSteps, command.MaxSteps = scope.Size, scope.UpTo
	default:
		command.MaxSteps = scope.Size
	}
}
