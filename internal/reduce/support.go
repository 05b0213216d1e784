package reduce

import (
	"cmp"
	"slices"

	"github.com/cfsat/cfsat/internal/engine/cdcl"
)

// A variable that the others define tells no more models apart, so it may be
// hidden and eliminated, as in B+E (Lagniez, Lonca and Marquis, 2016). What is
// left is an independent support.
//
// The test is Padoa's: take two copies of the clauses that agree on the others,
// and ask whether the copies of the variable can differ.

// leastConflicts is what the test of one variable may take, however few the steps.
const leastConflicts = 500

// optionalVariables returns those that occur, the rarest first.
func (p *Clauses) optionalVariables(occurrences [][]int32) (optional []Var) {
	frequency := func(v Var) int { return len(occurrences[v.Lit(true)]) + len(occurrences[v.Lit(false)]) }
	for v, variable := range p.Variables {
		if variable.Optional() && frequency(Var(v)) > 0 {
			optional = append(optional, Var(v))
		}
	}
	slices.SortStableFunc(optional, func(a, b Var) int { return cmp.Compare(frequency(a), frequency(b)) })
	return optional
}

func (p *Clauses) setDefined(v Var, defined bool) {
	p.Variables[v].Hidden, p.Variables[v].defined = defined, defined
}

// hideGates hides the variables that their own clauses define. A gate must go
// before its inputs do, so it tries the orders in which encoders number them.
func (p *Clauses) hideGates() {
	occurrences := p.occurrences(0)
	rarestFirst := p.optionalVariables(occurrences)
	ascending := slices.Sorted(slices.Values(rarestFirst))
	descending := slices.Clone(ascending)
	slices.Reverse(descending)
	var definer Definer
	var best []Var
	for _, order := range [][]Var{descending, ascending, rarestFirst} {
		var gates []Var
		for _, v := range order {
			if p.spend(200) {
				break
			}
			if definer.Definition(p, v, slices.Concat(occurrences[v.Lit(true)], occurrences[v.Lit(false)])) != nil {
				p.setDefined(v, true)
				gates = append(gates, v)
			}
		}
		for _, v := range gates {
			p.setDefined(v, false)
		}
		if len(gates) > len(best) {
			best = gates
		}
	}
	for _, v := range best {
		p.setDefined(v, true)
	}
}

// twins is a solver with two copies of the clauses.
type twins struct {
	*cdcl.Solver
	of        []Var // each variable's copy, which is itself if it is shared
	all       []Var
	conflicts int64 // for one test
	work      *allowance
}

func (p *Clauses) newTwins(copied func(Variable) bool, steps int64) *twins {
	t := &twins{Solver: p.Solver(), of: cdcl.AllVars(len(p.Variables)), conflicts: max(leastConflicts, steps>>16)}
	next := Var(len(t.of))
	for v, variable := range p.Variables {
		if copied(variable) && !variable.gone {
			t.of[v] = next
			next++
		}
	}
	t.Grow(int(next))
	var twin []Lit
	for _, clause := range p.List {
		twin = twin[:0]
		for _, l := range clause {
			twin = append(twin, t.of[l.Var()].Lit(!l.Negated()))
		}
		if !slices.Equal(twin, clause) {
			t.Add(twin...)
		}
	}
	for v, twin := range t.of {
		t.Model()[twin] = t.Model()[v]
	}
	t.all, t.work = cdcl.AllVars(int(next)), p.allow(t.Solver, steps)
	return t
}

// differ looks for two models that differ in v.
func (t *twins) differ(v Var, assumptions ...Lit) cdcl.Outcome {
	t.Visits += int64(len(t.all) / 8)
	last := t.Conflicts + t.conflicts
	return t.Extend(t.all, append(slices.Clip(assumptions), v.Lit(true), t.of[v].Lit(false)),
		func() bool { return t.Conflicts > last || t.work.over() })
}

// agree makes the copies of v equal, unless one of some literals is true.
func (t *twins) agree(v Var, unless ...Lit) {
	t.Add(append(unless, v.Lit(true), t.of[v].Lit(false))...)
	t.Add(append(unless, v.Lit(false), t.of[v].Lit(true))...)
}

// findDefinedHidden marks the hidden variables that the others define.
func (p *Clauses) findDefinedHidden(steps int64) {
	unknown := func(v Variable) bool { return v.Hidden && !v.defined && !v.gone }
	if !slices.ContainsFunc(p.Variables, unknown) {
		return
	}
	t, differs := p.newTwins(unknown, steps), make([]bool, len(p.Variables))
	for v, variable := range p.Variables {
		if !unknown(variable) || differs[v] || t.work.over() {
			continue
		}
		switch t.differ(Var(v)) {
		case cdcl.Impossible:
			p.Variables[v].defined = true
			t.agree(Var(v))
		case cdcl.Satisfied:
			for u := v; u < len(differs); u++ {
				differs[u] = differs[u] || t.Model()[u] != t.Model()[t.of[u]]
			}
		case cdcl.Stopped:
		}
	}
}

// hideDefined hides one optional variable after another, if the rest define it.
func (p *Clauses) hideDefined(steps int64) {
	if slices.ContainsFunc(p.Variables, func(v Variable) bool { return v.MayOmit }) {
		for v, variable := range p.Variables { // the helpers, which may define none of those
			if variable.Optional() && len(variable.Literals) == 0 {
				p.setDefined(Var(v), true)
			}
		}
	}
	untested := p.optionalVariables(p.occurrences(0))
	if len(untested) == 0 {
		return
	}
	t := p.newTwins(func(v Variable) bool { return !v.Required() }, steps)
	// Each variable has a switch that makes its copies agree.
	first := Var(t.NumVars())
	t.Grow(t.NumVars() + len(p.Variables))
	for _, v := range untested {
		t.agree(v, (first + v).Lit(false))
	}
	var switches []Lit
	for _, v := range slices.Backward(untested) {
		switches = append(switches, (first + v).Lit(true))
	}
	for _, v := range untested {
		if switches = switches[:len(switches)-1]; t.work.over() {
			return
		}
		if t.differ(v, switches...) == cdcl.Impossible {
			p.setDefined(v, true)
		} else {
			t.agree(v)
		}
		t.Add((first + v).Lit(false))
	}
}
