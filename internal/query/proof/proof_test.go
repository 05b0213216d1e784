package proof_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/engine/cpog"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/proof"
	"github.com/cfsat/cfsat/internal/query/stages"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/internal/testing/querytest"
)

// requireProved returns the total that comes with a proof, and the count that the proof certifies for the text itself.
func requireProved(t require.TestingT, dimacs string) (total, certified string) {
	provable, err := proof.Of(querytest.Ask(t, dimacs, query.Request{NoProject: true}))
	require.NoError(t, err, dimacs)
	var written strings.Builder
	result, err := provable.Count(context.Background(), &written, true)
	require.NoError(t, err)
	models, err := oracle.CheckCPOG(dimacs, written.String())
	require.NoError(t, err, dimacs)
	return result.Text(true), models.String()
}

func TestAProofNumbersClausesAndVariablesAsTheFileDoes(t *testing.T) {
	for dimacs, want := range map[string]string{
		"p cnf 0 0\n":         "1",
		"p cnf 2 0\n":         "4",
		"p cnf 2 1\n0\n":      "0",
		"p cnf 2 1\n-2 0\n":   "2",
		"p cnf 2 1\n1 -2 0\n": "3",
		"p cnf 2 2\n1 0 -2 0": "1",
		"p cnf 5 6\n4 -4 0\n2 4 2 0\r\nc between\n4\n2 0 2 4 0\n-5 0\n1 -1 1 0\n": "12",
		"p cnf 2 3\n1 2 0\n0\n1 -1 0\n":                                           "0",
		"c 3 alpha\nc 1 omega\np cnf 3 2\n3 1 0\n-3 2 0\n":                        "4",
		"p cnf 2 1\nc p show 2 0\n1 2 0\n":                                        "3",
	} {
		total, certified := requireProved(t, dimacs)
		require.Equal(t, []string{want, want}, []string{total, certified}, dimacs)
	}
}

func TestAProofServesAnyWeights(t *testing.T) {
	total, certified := requireProved(t, "c t wmc\np cnf 2 1\nc p weight 1 0 0\nc p weight -1 1 0\nc p weight 2 0.25 0\nc p weight -2 0.75 0\n1 2 0\n")
	require.Equal(t, []string{"1/4", "3"}, []string{total, certified})
}

func TestAProofNamesWhatACountLeavesOut(t *testing.T) {
	const either = "1 2 0\n" // has three models, and the other clauses decide the variable 3
	for name, dimacs := range map[string]string{
		"a constant":     "p cnf 3 3\n" + either + "3 1 0\n3 -1 0\n",
		"a copy":         "p cnf 3 3\n" + either + "3 1 0\n-3 -1 0\n",
		"an unread gate": "p cnf 3 4\n" + either + "-3 1 0\n-3 2 0\n3 -1 -2 0\n",
		"a parity":       "p cnf 3 5\n" + either + "-3 1 2 0\n-3 -1 -2 0\n3 -1 2 0\n3 1 -2 0\n",
	} {
		total, certified := requireProved(t, dimacs)
		require.Equal(t, []string{"3", "3"}, []string{total, certified}, name)
	}
}

func TestAProjectionIsRefusedWithAWayOut(t *testing.T) {
	const gate = "p cnf 3 3\nc p show 1 2 0\n-3 1 0\n-3 2 0\n3 -1 -2 0\n"
	projected := querytest.Ask(t, gate, query.Request{})
	_, err := proof.Of(projected)
	require.ErrorContains(t, err, "cfsat proves only counts over all variables")
	require.ErrorContains(t, err, "--no-project counts over all, which is the same count if the shown ones decide the others")
	_, certified := requireProved(t, gate)
	require.Equal(t, querytest.Count(t, projected, true), certified)
}

// ladder says that each variable implies the next two, so its models are a run of false and a run of true.
func ladder(n int) string {
	var dimacs strings.Builder
	fmt.Fprintf(&dimacs, "p cnf %d %d\n", n, 2*n-3)
	for v := 1; v < n; v++ {
		for w := v + 1; w <= min(v+2, n); w++ {
			fmt.Fprintf(&dimacs, "-%d %d 0\n", v, w)
		}
	}
	return dimacs.String()
}

func TestTheProofOfALongFormulaHalvesIt(t *testing.T) {
	const n = 12_000
	var paths []plan.Path
	var burden int64
	listener := query.Listener{
		Part:     func(p plan.Part) { paths = append(paths, p.Path) },
		Compiled: func(g *grammar.Grammar) { burden = cpog.Burden((*rules.Set)(g)) },
	}
	in := querytest.Open(t, ladder(n), query.Options{Listener: listener})
	chain, err := in.Ask(query.Request{})
	require.NoError(t, err)
	_, err = chain.Grammar(context.Background())
	require.NoError(t, err)
	require.Greater(t, burden, int64(n*n/2))

	provable, err := proof.Of(chain)
	require.NoError(t, err)
	var written strings.Builder
	total, err := provable.Count(context.Background(), &written, true)
	require.NoError(t, err)
	require.Less(t, burden, int64(100*n))
	require.Equal(t, []plan.Path{"tables", plan.Searched}, paths, "each question reports the grammar that it keeps")
	models, err := oracle.CheckCPOG(ladder(n), written.String())
	require.NoError(t, err)
	require.Equal(t, []string{"12001", "12001"}, []string{total.Text(true), models.String()})
}

func TestAnyFormulaIsProvedThroughItsCNF(t *testing.T) {
	oracle.Check(t, 100, func(t require.TestingT, roll oracle.Dice) {
		text := roll.Formula(6, 20).String()
		clauses, err := stages.CNF(context.Background(), querytest.Open(t, text, query.Options{}), stages.CNFOptions{Options: cnf.Options{Method: cnf.Tseitin, PreserveCount: true}, MaxNames: -1})
		require.NoError(t, err)
		var dimacs strings.Builder
		require.NoError(t, clauses.Write(&dimacs, "dimacs"))
		total, certified := requireProved(t, dimacs.String())
		want := querytest.Count(t, querytest.Ask(t, text, query.Request{}), true)
		require.Equal(t, []string{want, want}, []string{total, certified}, text)
	})
}
