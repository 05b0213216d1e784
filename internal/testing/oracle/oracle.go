// Package oracle gives tests answers that owe nothing to the code under test:
// truth tables, and the formulas to try them on.
package oracle

import (
	"fmt"
	"iter"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/order"
	"github.com/cfsat/cfsat/parser"
	"github.com/cfsat/cfsat/pda"
)

// Holds evaluates a formula by recursion, and asks value for each occurrence in turn.
func Holds(f *formula.Formula, value func(formula.Var) bool) bool {
	var holds func(r formula.Ref) bool
	holds = func(r formula.Ref) bool {
		if r.IsLit() {
			return value(r.Lit().Var()) != r.Negated()
		}
		trues := 0
		for _, operand := range f.Operands(r) {
			if holds(operand) {
				trues++
			}
		}
		least, most := f.Bounds(r)
		return [...]bool{
			formula.And: trues == len(f.Operands(r)), formula.Or: trues > 0,
			formula.Xor: trues%2 == 1, formula.Between: least <= trues && trues <= most,
		}[f.Op(r)] != r.Negated()
	}
	return holds(f.Root())
}

// Words yields all words of n bits, in one slice.
func Words(n int) iter.Seq[[]bool] {
	return func(yield func([]bool) bool) {
		word := make([]bool, n)
		for bits := range 1 << n {
			for i := range word {
				word[i] = bits>>i&1 == 1
			}
			if !yield(word) {
				return
			}
		}
	}
}

// Models returns the distinct shown models that have the assumed literals, sorted.
func Models(f *formula.Formula, assumed ...formula.Lit) [][]formula.Lit {
	var models [][]formula.Lit
	shown := f.Vars().Shown()
	for values := range Words(f.Vars().Len()) {
		violated := slices.ContainsFunc(assumed, func(l formula.Lit) bool { return values[l.Var()] == l.Negated() })
		if violated || !Holds(f, func(v formula.Var) bool { return values[v] }) {
			continue
		}
		model := []formula.Lit{}
		for _, v := range shown {
			model = append(model, v.Lit(values[v]))
		}
		models = append(models, model)
	}
	slices.SortFunc(models, slices.Compare)
	return slices.CompactFunc(models, slices.Equal)
}

// Sorted copies models into the order that Models has.
func Sorted(models iter.Seq[[]formula.Lit]) (all [][]formula.Lit) {
	for model := range models {
		all = append(all, append([]formula.Lit{}, model...))
	}
	slices.SortFunc(all, slices.Compare)
	return all
}

// Weight returns the total weight of some models.
func Weight(vars *formula.Vars, models ...[]formula.Lit) *big.Rat {
	total := new(big.Rat)
	for _, model := range models {
		weight := big.NewRat(1, 1)
		for _, l := range model {
			weight.Mul(weight, vars.Weight(l))
		}
		total.Add(total, weight)
	}
	return total
}

// RequireClose fails unless got has 25 right digits.
func RequireClose(t require.TestingT, want *big.Rat, got *big.Float) {
	exact, _ := got.Rat(nil)
	distance := exact.Abs(exact.Sub(exact, want))
	tolerance, _ := new(big.Rat).SetString("1e-25")
	require.LessOrEqual(t, distance.Cmp(tolerance.Abs(tolerance.Mul(tolerance, want))), 0, "want %v, got %v", want, got)
}

// Parse reads a formula that must be well formed.
func Parse(t require.TestingT, text string) *formula.Formula {
	doc, err := parser.Parse(text, parser.Options{})
	require.NoError(t, err)
	return doc.Formula
}

// PDA returns the pushdown automaton of a formula, carrying what crosses.
func PDA(t require.TestingT, f *formula.Formula) *pda.PDA {
	o, err := order.Of(f)
	require.NoError(t, err)
	a, err := automaton.New(f, o.Carrying(), automaton.Pruned)
	require.NoError(t, err)
	p, err := pda.New(a)
	require.NoError(t, err)
	return p
}

// Names returns x1, x2 and so on.
func Names(n int) *formula.Vars {
	names := make([]string, n)
	for v := range names {
		names[v] = fmt.Sprint("x", v+1)
	}
	return formula.Named(names...)
}

// Corpus returns the path of a file of the reference corpus, or skips the test.
// The corpus is where CFSAT_CORPUS says, or in shared/corpus beside the repository.
func Corpus(t testing.TB, name string) string {
	folder := os.Getenv("CFSAT_CORPUS")
	if _, here, _, _ := runtime.Caller(0); folder == "" {
		folder = filepath.Join(filepath.Dir(here), "..", "..", "..", "..", "shared", "corpus")
	}
	path := filepath.Join(folder, name)
	if _, err := os.Stat(path); err != nil {
		t.Skip("the corpus is absent")
	}
	return path
}

// Tool returns the path of an outside program, or skips the test.
func Tool(t testing.TB, name string) string {
	path, err := exec.LookPath(name)
	if err != nil {
		t.Skipf("%s is not installed", name)
	}
	return path
}
