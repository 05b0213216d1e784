package plan

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine"
	"github.com/cfsat/cfsat/internal/engine/dense"
	"github.com/cfsat/cfsat/internal/meaning/numbering"
	"github.com/cfsat/cfsat/internal/reduce"
)

// runDense runs the dense search. In a grammar over a support it may use symmetry
// if no variable is required, and the words then spell the numbers of the part's models.
func (c *compilation[V]) runDense(clauses *reduce.Clauses, options dense.Options) (engine.Result[V], error) {
	if c.mayOmit == nil || slices.ContainsFunc(clauses.Variables, reduce.Variable.Required) {
		return dense.Run(c.ctx, clauses, c.algebra, options)
	}
	var vars []formula.Var
	for _, variable := range clauses.Variables {
		for _, l := range variable.Literals {
			vars = append(vars, l.Var())
		}
	}
	slices.Sort(vars)
	recorder := numbering.NewRecorder()
	found, err := dense.Run(c.ctx, clauses, recorder, options)
	result := engine.Result[V]{Value: c.algebra.Zero(), Satisfiable: found.Satisfiable, Decisions: found.Decisions}
	if err != nil || !found.Satisfiable {
		return result, err
	}
	nodes, renames := recorder.Finish(found.Value)
	if !renames {
		result.Value = numbering.Evaluate(nodes, c.algebra)[len(nodes.Kinds)-1]
		return result, nil
	}
	n, err := numbering.New(nodes, vars)
	if err == nil {
		result.Value, c.numberings = numbering.Numbers(n, c.algebra), append(c.numberings, n)
	}
	return result, err
}
