package cnf_test

import (
	"flag"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

var trees = flag.Int("trees", 3000, "how many linear trees to compare with the optimum")

// linearTree returns a flat formula in negation normal form in which no variable repeats.
func linearTree(roll oracle.Dice, gates int) *formula.Formula {
	var b formula.Builder
	var vars formula.Var
	var build func(op formula.Op, below int) formula.Ref
	build = func(op formula.Op, below int) formula.Ref {
		var operands []formula.Ref
		for below > 0 {
			size := 1 + roll(below)
			operands, below = append(operands, build(formula.And+formula.Or-op, size-1)), below-size
		}
		for extra := roll(3); extra > 0 || len(operands) < 2; extra-- {
			at := roll(len(operands) + 1)
			operands = append(operands, vars.Ref())
			operands[at], operands[len(operands)-1] = operands[len(operands)-1], operands[at]
			vars++
		}
		return b.Gate(op, operands...)
	}
	root := build(formula.Op(roll(2)), gates-1)
	return b.Build(oracle.Names(int(vars)), root)
}

// optimum tries every set of gates as the renaming.
func optimum(f *formula.Formula) int64 {
	fewest, counts := int64(math.MaxInt64), make([]int64, f.NumGates())
	for named := range oracle.Words(f.NumGates() - 2) {
		var total int64
		for i := 1; i < f.NumGates(); i++ {
			sum, product := int64(0), int64(1)
			for _, operand := range f.Operands(formula.GateRef(i)) {
				count := int64(1)
				if !operand.IsLit() && !named[operand.Gate()-1] {
					count = counts[operand.Gate()]
				}
				sum, product = sum+count, product*count
			}
			if counts[i] = sum; f.Op(formula.GateRef(i)) == formula.Or {
				counts[i] = product
			}
			if i == f.NumGates()-1 || named[i-1] {
				total += counts[i]
			}
		}
		fewest = min(fewest, total)
	}
	return fewest
}

// Pimenta conjectures that the dynamic programme is optimal on linear trees.
func TestRenamingsOfLinearTreesAgainstTheOptimum(t *testing.T) {
	for seed := range *trees {
		roll := oracle.Seeded(seed)
		f := linearTree(roll, 2+roll(13))
		fewest := optimum(f)
		for _, method := range []cnf.Method{cnf.Auto, cnf.Greedy, cnf.DP} {
			require.Equal(t, fewest, clausesOf(t, f, method), "%s: %v", method, f)
		}
	}
}
