package sat

import (
	"math/rand/v2"
	"slices"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
	"github.com/cfsat/cfsat/internal/logic/normal"
)

// clauseWalk is GSAT (Selman, Levesque and Mitchell) or WalkSAT (Selman, Kautz and Cohen).
type clauseWalk struct {
	greedy      bool
	clauses     lists.Lists[formula.Lit]
	occurrences lists.Lists[int32]
	values      []bool

	trueCount []int32       // of each clause
	trueVars  []formula.Var // their xor, which is the variable when there is one
	broken    []int32       // the false clauses
	places    []int32       // of each false clause in broken
	breaks    []int64       // how many clauses a flip of each variable would make false
	makes     []int64       // and how many true
}

// noise is the chance of a random flip when every flip breaks a clause.
const noise = 0.5

func newClauseWalk(c *cnf.CNF, greedy bool) *clauseWalk {
	n := c.NumVars()
	w := &clauseWalk{greedy: greedy, values: make([]bool, n), breaks: make([]int64, n), makes: make([]int64, n)}
	for i := range c.Len() {
		if clause, ok := normal.Clause(slices.Clone(c.Clause(i))); ok {
			w.clauses.Append(clause...)
		}
	}
	m := w.clauses.Len()
	w.trueCount, w.trueVars, w.places = make([]int32, m), make([]formula.Var, m), make([]int32, m)
	w.occurrences = lists.Build(2*n, func(add func(l, clause int32)) {
		for i := range int32(m) {
			for _, l := range w.clauses.Of(i) {
				add(int32(l), i)
			}
		}
	})
	return w
}

func (w *clauseWalk) satisfied() bool    { return len(w.broken) == 0 }
func (w *clauseWalk) assignment() []bool { return w.values }

func (w *clauseWalk) restart(random *rand.Rand) int64 {
	clear(w.trueCount)
	clear(w.trueVars)
	clear(w.breaks)
	clear(w.makes)
	w.broken = w.broken[:0]
	for i := range int32(w.clauses.Len()) {
		w.breakClause(i)
	}
	for v := range formula.Var(len(w.values)) {
		w.values[v] = random.IntN(2) == 1
		w.makeTrue(v.Lit(w.values[v]))
	}
	if w.greedy { // GSAT has no noise, so only a restart gets it off a plateau
		return 10 * int64(len(w.values))
	}
	return 1000 * int64(len(w.values))
}

func (w *clauseWalk) choose(random *rand.Rand) (formula.Var, bool) {
	clause := w.clauses.Of(w.broken[random.IntN(len(w.broken))])
	if len(clause) == 0 {
		return 0, false
	}
	var best lottery
	if w.greedy {
		for v, breaks := range w.breaks {
			best.enter(formula.Var(v), breaks-w.makes[v], random)
		}
		return best.winner, true
	}
	for _, l := range clause {
		best.enter(l.Var(), w.breaks[l.Var()], random)
	}
	if best.cost > 0 && random.Float64() < noise {
		return clause[random.IntN(len(clause))].Var(), true
	}
	return best.winner, true
}

func (w *clauseWalk) flip(v formula.Var) {
	w.values[v] = !w.values[v]
	w.makeTrue(v.Lit(w.values[v]))
	for _, i := range w.occurrences.Of(int32(v.Lit(!w.values[v]))) {
		w.trueVars[i] ^= v
		switch w.trueCount[i]--; w.trueCount[i] {
		case 0:
			w.breaks[v]--
			w.breakClause(i)
		case 1:
			w.breaks[w.trueVars[i]]++
		}
	}
}

func (w *clauseWalk) makeTrue(l formula.Lit) {
	for _, i := range w.occurrences.Of(int32(l)) {
		switch w.trueCount[i]++; w.trueCount[i] {
		case 1:
			w.breaks[l.Var()]++
			w.mendClause(i)
		case 2:
			w.breaks[w.trueVars[i]]--
		}
		w.trueVars[i] ^= l.Var()
	}
}

func (w *clauseWalk) breakClause(i int32) {
	w.places[i], w.broken = int32(len(w.broken)), append(w.broken, i)
	for _, l := range w.clauses.Of(i) {
		w.makes[l.Var()]++
	}
}

func (w *clauseWalk) mendClause(i int32) {
	last := w.broken[len(w.broken)-1]
	w.broken[w.places[i]], w.places[last] = last, w.places[i]
	w.broken = w.broken[:len(w.broken)-1]
	for _, l := range w.clauses.Of(i) {
		w.makes[l.Var()]--
	}
}
