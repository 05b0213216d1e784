package reduce

import (
	"context"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/logic/rewrite"
)

// A parity decides one of its variables, its pivot. If only parities mention the
// pivot, and its value does not matter, Gaussian elimination removes both. So a
// system of parities has 2^(variables - rank) models, whatever its width.

// role orders the columns: a row's pivot is its first.
type role uint8

const (
	hiddenPivot   role = iota // only parities mention it, and it is hidden
	optionalPivot             // or both its values weigh the same
	private                   // or it must stay
	public
)

// fewFree is the number of free variables up to which a system that must stay is
// solved for them: any engine then lists its models.
const fewFree = 20

// Pivot is a variable that was removed with a parity.
type Pivot struct {
	Var
	row func() parity // a count never asks for it
}

// Definition returns the other variables of the pivot's parity, and its value if all those are false.
func (p Pivot) Definition() (others []Var, odd bool) {
	row := p.row()
	return slices.DeleteFunc(slices.Clone(row.vars), func(v Var) bool { return v == p.Var }), row.odd
}

type elimination struct {
	ctx         context.Context
	vars        *formula.Vars
	rows        []parity
	removed     []bool
	occurrences lists.Lists[int32]
	roles       []role
	pivots      []Pivot
	added       []parity
}

// eliminateParities returns a folded, flat formula without the parities that it can
// do without, and their pivots. Those no longer occur, and with any fixed values
// of them it has f's value.
func eliminateParities(ctx context.Context, f *formula.Formula, optional func(Var) bool) (*formula.Formula, []Pivot) {
	conjuncts := rewrite.Conjuncts(f, f.Root())
	if len(conjuncts) < 2 || len(findParities(f, conjuncts, 3)) < 2 {
		return f, nil
	}
	e := &elimination{ctx: ctx, vars: f.Vars(), rows: findParities(f, conjuncts, 1)}
	e.removed = make([]bool, len(e.rows))
	e.occurrences = lists.Build(f.Vars().Len(), func(add func(v, row int32)) {
		for i, row := range e.rows {
			for _, v := range row.vars {
				add(int32(v), int32(i))
			}
		}
	})
	extractor := rewrite.NewExtractor(f)
	e.assignRoles(extractor.Extract(e.without(conjuncts, func(int) bool { return true })).Outer, optional)
	e.peel()
	reached, places := make([]bool, len(e.rows)), make([]int32, len(e.roles))
	for i := range e.rows {
		if !reached[i] && !e.removed[i] {
			e.reduce(e.system(int32(i), reached, places), places)
		}
	}
	if !slices.Contains(e.removed, true) {
		return f, nil
	}
	b := rewrite.Extend(f)
	kept := e.without(conjuncts, func(row int) bool { return e.removed[row] })
	for _, row := range e.added {
		kept = append(kept, row.build(b))
	}
	fixed := map[Var]bool{} // a parity that stays may still name a pivot twice
	for _, p := range e.pivots {
		fixed[p.Var] = true
	}
	return rewrite.Flatten(rewrite.Fold(b.Build(f.Vars(), b.And(kept...)), fixed), rewrite.Merging{}), e.pivots
}

// without returns the conjuncts that are not those of the chosen rows.
func (e *elimination) without(conjuncts []Ref, chosen func(row int) bool) []Ref {
	rest := slices.Clone(conjuncts)
	for i, row := range e.rows {
		for _, conjunct := range row.conjuncts {
			if chosen(i) {
				rest[conjunct] = formula.True
			}
		}
	}
	return slices.DeleteFunc(rest, func(r Ref) bool { return r == formula.True })
}

func (e *elimination) assignRoles(elsewhere []Var, optional func(Var) bool) {
	e.roles = make([]role, e.vars.Len())
	for _, v := range e.vars.Shown() {
		if e.roles[v] = private; optional(v) {
			e.roles[v] = optionalPivot
		}
	}
	for _, v := range elsewhere {
		e.roles[v] = public
	}
}

func (e *elimination) isHidden(v Var) bool { return !e.vars.IsShown(v) }

// peel removes the rows that have a pivot of their own, which takes no arithmetic.
// A shown pivot must follow from shown variables, or it would tell models apart.
func (e *elimination) peel() {
	left := make([]int, len(e.roles))
	var lonely []Var
	for v := range left {
		if left[v] = len(e.occurrences.Of(int32(v))); left[v] == 1 {
			lonely = append(lonely, Var(v))
		}
	}
	for i := 0; i < len(lonely); i++ {
		v := lonely[i]
		if left[v] != 1 || e.roles[v] > optionalPivot {
			continue
		}
		rows := e.occurrences.Of(int32(v))
		row := rows[slices.IndexFunc(rows, func(row int32) bool { return !e.removed[row] })]
		if e.roles[v] == optionalPivot && slices.ContainsFunc(e.rows[row].vars, e.isHidden) {
			continue
		}
		e.removed[row], e.pivots = true, append(e.pivots, Pivot{v, func() parity { return e.rows[row] }})
		for _, u := range e.rows[row].vars {
			if left[u]--; left[u] == 1 {
				lonely = append(lonely, u)
			}
		}
	}
}

// system is connected rows, and their variables in the order of elimination.
type system struct {
	rows    []int32
	columns []Var
}

// system goes breadth first, which keeps the rows of a narrow system short.
// It leaves in places the column of each variable, from 1.
func (e *elimination) system(first int32, reached []bool, places []int32) system {
	s := system{rows: []int32{first}}
	reached[first] = true
	for i := 0; i < len(s.rows); i++ {
		for _, v := range e.rows[s.rows[i]].vars {
			if places[v] != 0 {
				continue
			}
			places[v], s.columns = 1, append(s.columns, v)
			for _, row := range e.occurrences.Of(int32(v)) {
				if !reached[row] && !e.removed[row] {
					reached[row], s.rows = true, append(s.rows, row)
				}
			}
		}
	}
	if slices.ContainsFunc(s.columns, func(v Var) bool { return e.isHidden(v) && e.roles[v] == public }) {
		for _, v := range s.columns {
			if e.roles[v] == optionalPivot {
				e.roles[v] = private
			}
		}
	}
	slices.SortStableFunc(s.columns, func(a, b Var) int { return int(e.roles[a]) - int(e.roles[b]) })
	for i, v := range s.columns {
		places[v] = int32(i) + 1
	}
	return s
}

// reduce replaces a system by the rows whose pivots must stay, if those are plainly simpler.
func (e *elimination) reduce(s system, places []int32) {
	if len(s.columns) > 0 && e.roles[s.columns[0]] == public {
		return
	}
	m, before := newEchelon(len(s.columns)), 0
	for _, i := range s.rows {
		before += len(e.rows[i].vars)
		if !m.add(e.rows[i], places) || e.ctx.Err() != nil {
			return
		}
	}
	staying := slices.IndexFunc(s.columns, func(v Var) bool { return e.roles[v] > optionalPivot })
	if staying < 0 {
		staying = len(s.columns)
	}
	rest := []parity{{odd: true}}
	if !m.contradictory {
		solved := len(s.columns)-staying-m.rankFrom(staying) <= fewFree && len(s.rows) > fewFree && e.roles[s.columns[len(s.columns)-1]] != public
		var fits bool
		if rest, fits = m.rowsFrom(staying, s.columns, solved, before/2); !fits {
			return
		}
	}
	for _, i := range s.rows {
		e.removed[i] = true
	}
	for column, v := range s.columns[:staying] {
		if m.rows[column].words != nil {
			e.pivots = append(e.pivots, Pivot{v, func() parity { return m.rows[column].over(s.columns) }})
		}
	}
	e.added = append(e.added, rest...)
}
