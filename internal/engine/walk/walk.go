// Package walk is local search on clauses: a full assignment that changes one flip at a time.
package walk

import (
	"math/rand/v2"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
)

// Search is GSAT (Selman, Levesque and Mitchell) or WalkSAT (Selman, Kautz and Cohen).
type Search struct {
	Visits int64 // of clauses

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

// Noise is the chance of a random flip when every flip breaks a clause.
const Noise = 0.5

// New returns a search over clauses that repeat no variable: GSAT if greedy.
func New(n int, clauses lists.Lists[formula.Lit], greedy bool) *Search {
	w := &Search{greedy: greedy, clauses: clauses, values: make([]bool, n), breaks: make([]int64, n), makes: make([]int64, n)}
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

// Broken returns the number of false clauses.
func (w *Search) Broken() int { return len(w.broken) }

// Satisfied reports whether no clause is false.
func (w *Search) Satisfied() bool { return len(w.broken) == 0 }

// Assignment returns the current values.
func (w *Search) Assignment() []bool { return w.values }

// Start sets all values.
func (w *Search) Start(value func(formula.Var) bool) {
	clear(w.trueCount)
	clear(w.trueVars)
	clear(w.breaks)
	clear(w.makes)
	w.broken = w.broken[:0]
	for i := range int32(w.clauses.Len()) {
		w.breakClause(i)
	}
	for v := range formula.Var(len(w.values)) {
		w.values[v] = value(v)
		w.makeTrue(v.Lit(w.values[v]))
	}
}

// Restart draws a new assignment, and returns how many flips it is worth.
func (w *Search) Restart(random *rand.Rand) int64 {
	w.Start(func(formula.Var) bool { return random.IntN(2) == 1 })
	if w.greedy { // GSAT has no noise, so only a restart gets it off a plateau
		return 10 * int64(len(w.values))
	}
	return 1000 * int64(len(w.values))
}

// Choose returns the next variable to flip, or false if no flip can help.
func (w *Search) Choose(random *rand.Rand) (formula.Var, bool) {
	clause := w.clauses.Of(w.broken[random.IntN(len(w.broken))])
	if len(clause) == 0 {
		return 0, false
	}
	var best Lottery
	if w.greedy {
		for v, breaks := range w.breaks {
			best.Enter(formula.Var(v), breaks-w.makes[v], random)
		}
		return best.Winner, true
	}
	for _, l := range clause {
		best.Enter(l.Var(), w.breaks[l.Var()], random)
	}
	if best.Cost > 0 && random.Float64() < Noise {
		return clause[random.IntN(len(clause))].Var(), true
	}
	return best.Winner, true
}

// Flip changes the value of v.
func (w *Search) Flip(v formula.Var) {
	w.Visits += int64(8 + len(w.occurrences.Of(int32(2*v))) + len(w.occurrences.Of(int32(2*v+1))))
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

func (w *Search) makeTrue(l formula.Lit) {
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

func (w *Search) breakClause(i int32) {
	w.places[i], w.broken = int32(len(w.broken)), append(w.broken, i)
	for _, l := range w.clauses.Of(i) {
		w.makes[l.Var()]++
	}
}

func (w *Search) mendClause(i int32) {
	last := w.broken[len(w.broken)-1]
	w.broken[w.places[i]], w.places[last] = last, w.places[i]
	w.broken = w.broken[:len(w.broken)-1]
	for _, l := range w.clauses.Of(i) {
		w.makes[l.Var()]--
	}
}

// Lottery finds a variable of the least cost, fairly among equals.
type Lottery struct {
	Winner formula.Var
	Cost   int64
	ties   int
}

// Enter offers a variable.
func (l *Lottery) Enter(v formula.Var, cost int64, random *rand.Rand) {
	if l.ties == 0 || cost < l.Cost {
		l.Cost, l.ties = cost, 0
	}
	if cost == l.Cost {
		if l.ties++; random.IntN(l.ties) == 0 {
			l.Winner = v
		}
	}
}
