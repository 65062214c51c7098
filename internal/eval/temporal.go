package eval

import "temper/internal/model"

// temporal evaluates one of Alloy 6's operators over time, by walking the trace from the position.
func (ev *Evaluator) temporal(n *node, env *Env, position int, sign polarity) truth {
	switch n.Op {
	case model.After:
		return ev.holds(n.args[0], env, position+1, sign)
	case model.Before:
		if position == 0 {
			return no
		}
		return ev.holds(n.args[0], env, position-1, sign)
	}
	step, end := -1, -1
	if !n.Op.IsPast() {
		// One full round after the operands have settled shows all that they will ever do.
		_, past := n.timing(env)
		step, end = 1, max(ev.world.horizon(past), position+ev.world.period())
	}

	// Each operator is `path until goal`, forwards or backwards, or is the dual of that.
	dual := yes
	if n.Op == model.Always || n.Op == model.Releases || n.Op == model.Historically || n.Op == model.Triggered {
		dual = no
	}
	goal := n.args[len(n.args)-1]
	reached, open := no, yes
	for at := position; at != end && open > reached; at += step {
		reached = max(reached, min(open, dual*ev.holds(goal, env, at, sign)))
		if len(n.args) == 2 && open > reached {
			open = min(open, dual*ev.holds(n.args[0], env, at, sign))
		}
	}
	return dual * reached
}
