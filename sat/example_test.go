package sat_test

import (
	"context"
	"fmt"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/parser"
	"github.com/cfsat/cfsat/sat"
)

// lowestFirst decides the formula's own variables in order, before any gate.
type lowestFirst struct{}

func (lowestFirst) Choose(candidates []sat.Candidate) (lowest int) {
	for i, c := range candidates {
		if c.Lit < candidates[lowest].Lit {
			lowest = i
		}
	}
	return lowest
}

// A heuristic of one's own is a type with one method.
func ExampleBranching() {
	doc, _ := parser.Parse("(a ^ b) & (b ^ c) & (-a | -c)", parser.Options{})
	result, _ := sat.Solve(context.Background(), doc.Formula, sat.Options{Method: sat.Circuit, Branching: lowestFirst{}})
	fmt.Println(result.Status, result.Model, result.Stats.Conflicts)
	// Output: SATISFIABLE [false true false] 1
}

func ExampleIncremental() {
	a, b := formula.Var(0), formula.Var(1)
	solver := sat.NewIncremental()
	solver.Add(a.Lit(false), b.Lit(true))
	fmt.Println(solver.Solve(context.Background(), 0, a.Lit(true)), solver.Value(b))
	fmt.Println(solver.Solve(context.Background(), 0, a.Lit(true), b.Lit(false)))
	// Output:
	// SATISFIABLE true
	// UNSATISFIABLE
}
