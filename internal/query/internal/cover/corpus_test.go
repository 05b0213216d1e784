package cover

import (
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/parser"
)

// companions returns for each literal the set of those that share a word with it. It
// reads them off a grammar, so it has neither code nor method in common with the cover.
func companions(g *rules.Set) []big.Int {
	together, below := make([]big.Int, 2*g.Vars().Len()), make([]big.Int, g.Start()+1)
	literalsOf := func(body []rules.Symbol, skipped int) *big.Int {
		all := new(big.Int)
		for i, symbol := range body {
			if i != skipped && symbol.IsTerminal() {
				all.SetBit(all, int(symbol.Lit()), 1)
			} else if i != skipped {
				all.Or(all, &below[symbol])
			}
		}
		return all
	}
	for head := range g.Start() + 1 {
		for rule, end := g.Rules(head); rule < end; rule++ {
			below[head].Or(&below[head], literalsOf(g.Body(rule), -1))
		}
	}
	around := make([]big.Int, len(below))
	for head := g.Start(); head >= 0; head-- {
		for rule, end := g.Rules(head); rule < end; rule++ {
			for i, symbol := range g.Body(rule) {
				var into *big.Int
				if symbol.IsTerminal() {
					into = together[symbol.Lit()].SetBit(&together[symbol.Lit()], int(symbol.Lit()), 1)
				} else {
					into = &around[symbol]
				}
				into.Or(into, &around[head]).Or(into, literalsOf(g.Body(rule), i))
			}
		}
	}
	return together
}

func TestPairwiseCoversAreCompleteAndNoLargerThanPublished(t *testing.T) {
	study, err := os.ReadFile(oracle.Corpus(t, "pairwise/study.tsv"))
	require.NoError(t, err)
	for _, row := range strings.Split(strings.TrimSpace(string(study)), "\n")[1:] {
		cells := strings.Split(row, "\t")
		t.Run(cells[0], func(t *testing.T) {
			file, err := os.Open(oracle.Corpus(t, "pairwise/"+cells[0]+".cnf.xz"))
			require.NoError(t, err)
			defer file.Close()
			doc, err := parser.Read(file, parser.Options{})
			require.NoError(t, err)
			suite := listed(t)(OfFormula(t.Context(), doc.Formula, Options{Strength: 2, Seed: 1}))
			published, err := strconv.ParseFloat(cells[1], 64)
			require.NoError(t, err)
			require.LessOrEqual(t, float64(len(suite)), published)

			covered := make([]big.Int, 2*doc.Formula.Vars().Len())
			for _, model := range suite {
				require.True(t, oracle.Holds(doc.Formula, func(v formula.Var) bool { return !model[v].Negated() }))
				has := new(big.Int)
				for _, l := range model {
					has.SetBit(has, int(l), 1)
				}
				for _, l := range model {
					covered[l].Or(&covered[l], has)
				}
			}
			g, err := compile.Grammar(t.Context(), doc.Formula, compile.Options{})
			require.NoError(t, err)
			for l, possible := range companions((*rules.Set)(g)) {
				require.Zero(t, possible.Cmp(&covered[l]), "the pairs of literal %d", formula.Lit(l).DIMACS())
			}
		})
	}
}
