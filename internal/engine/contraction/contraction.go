// Package contraction sums a product of dense tables, two tables at a time.
//
// A table has a number for each value of its variables. The product of two, summed over
// the variables that no other table has, is a product of matrices, which vector
// instructions do many times faster than any engine can look up a state. That is the
// contraction of a tensor network, as in TensorOrder (Dudek, Dueñas-Osorio and Vardi, 2019).
// Where tables would be too large, the sum is cut into slices by the values of a variable.
// Each slice is simplified by what that value implies, and is planned anew.
//
// It gives only numbers, and knows no projection.
package contraction

import (
	"fmt"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
)

// Var is a variable.
type Var = formula.Var

// Options adjust a run.
type Options struct {
	Memory  int64
	Threads int
	Meter   race.Meter
}

var (
	errUnsuited = fmt.Errorf("the problem is %w for dense tables", formula.ErrTooLarge)
	errTooWide  = fmt.Errorf("the width is %w for dense tables", formula.ErrTooLarge)
	errRange    = fmt.Errorf("the range of the weights is %w for dense tables", formula.ErrTooLarge)
)

// summation returns the sum of a network whose entries stand for some values.
type summation[V any] = func(n network, values []V, options Options) (engine.Result[V], error)

func summationOf[V any]() summation[V] {
	if sum, ok := any(sumIntegers).(summation[V]); ok {
		return sum
	}
	sum, _ := any(sumWeights).(summation[V])
	return sum
}

// Suits reports whether the values of an algebra are numbers that tables can hold.
func Suits[V any](algebra.Algebra[V]) bool { return summationOf[V]() != nil }

// Run returns the value of a problem's models, in an algebra that suits.
func Run[V any](p *reduce.Structure, a algebra.Algebra[V], options Options) (engine.Result[V], error) {
	n, values, err := tabulate(p, a, options)
	if err != nil {
		return engine.Result[V]{}, err
	}
	return summationOf[V]()(n, values, options)
}
