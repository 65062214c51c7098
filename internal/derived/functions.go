package derived

import (
	"temper/internal/model"
	"temper/internal/recast"
)

// Function is a function without parameters, and its value.
type Function struct {
	Func    *model.Func
	Label   string // as the Analyzer's instances and themes have it: "$this/idle", "$ordering/next"
	Library bool   // of a built-in module, such as the `next` of an ordering
	Value   Series
}

// Type is that of the function's result.
func (f Function) Type() model.Type { return f.Func.Result.Bound.Type }

// functions takes those that the Analyzer shows: of every module but util/integer.
func (r *reader) functions() (functions []Function) {
	for _, module := range r.model.Modules {
		prefix := module.Prefix
		if module == r.model.Root {
			prefix = "this/"
		}
		for _, f := range module.Funcs {
			if f.Result == nil || len(f.Params) > 0 || module.Name == "util/integer" {
				continue
			}
			if value := r.valueOf(f); value != nil {
				functions = append(functions, Function{f, "$" + prefix + f.Name, recast.IsLibrary(r.model, module), value})
			}
		}
	}
	return functions
}

// valueOf is nil if the value cannot be told. Under `trace` it reads the current state, as an LTL formula's call does.
func (r *reader) valueOf(f *model.Func) (series Series) {
	if f.Stateless != nil {
		f = f.Stateless
	}
	needsLoop := false
	model.Reach(func(e *model.Expr) { needsLoop = needsLoop || e.Op.IsLetter() }, f.Body)
	call := r.adopt(&model.Expr{Op: model.Call, Func: f, Type: f.Result.Bound.Type, Span: f.NameSpan})
	horizon, err := r.evaluator.Horizon(call, nil)
	if err != nil || needsLoop && r.ends {
		return nil
	}
	for at := range horizon {
		value, err := r.evaluator.Value(call, nil, at)
		if err != nil {
			return nil
		}
		value.Arity = call.Type.Arity()
		series = append(series, value)
	}
	return series
}
