package topics_test

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/counting"
	"github.com/cfsat/cfsat/internal/query/models"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/query/solving"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/internal/testing/querytest"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/sat"
)

func byNumber(literals []formula.Lit) (lists []string) {
	for _, l := range literals {
		lists = append(lists, fmt.Sprint(l.DIMACS()))
	}
	return lists
}

func TestTheMultiplierIsInEveryAnswer(t *testing.T) {
	oracle.Check(t, 300, func(t require.TestingT, roll oracle.Dice) {
		f, assumed := roll.Question(roll.Formula(6, 12))
		multiplier := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(int64(roll(8))), uint(roll(100))))
		if f.Vars().Weighted() {
			multiplier.Mul(multiplier, big.NewRat(int64(1-2*roll(2)), 3))
		}
		weightOf := func(models [][]formula.Lit) *big.Rat {
			return new(big.Rat).Mul(oracle.Weight(f.Vars(), models...), multiplier)
		}
		clauses, err := cnf.Convert(context.Background(), f.WithVars(f.Vars().WithMultiplier(multiplier)), cnf.Options{})
		require.NoError(t, err)
		var dimacs strings.Builder
		require.NoError(t, clauses.WriteDIMACS(&dimacs))
		q := querytest.Ask(t, dimacs.String(), query.Request{Assume: byNumber(assumed)})
		if roll(2) == 1 {
			q = querytest.Ask(t, querytest.Stored(t, q), query.Request{})
		}

		all, options := oracle.Models(f, assumed...), models.MarginalOptions{Exact: roll(2) == 1, Shares: roll(2) == 1}
		whole := weightOf(all)
		querytest.RequireNumber(t, whole, querytest.Count(t, q, options.Exact))
		m, err := options.Marginals(context.Background(), q)
		require.NoError(t, err)
		place := 0
		for row := range m.Rows {
			part := weightOf(slices.DeleteFunc(slices.Clone(all), func(model []formula.Lit) bool { return model[place].Negated() }))
			if !options.Shares {
				querytest.RequireNumber(t, whole, m.Count)
				querytest.RequireNumber(t, part, string(row.Count))
			}
			share := new(big.Rat)
			if whole.Sign() != 0 {
				share.Quo(part, whole)
			}
			querytest.RequireNumber(t, share, row.Share)
			place++
		}
		require.Len(t, f.Vars().Shown(), place)
	})
}

func TestAFractionalMultiplierMakesAWeight(t *testing.T) {
	f := oracle.Parse(t, "a | b")
	g, err := compile.Grammar(t.Context(), f.WithVars(f.Vars().WithMultiplier(big.NewRat(-1, 2))), compile.Options{})
	require.NoError(t, err)
	var text strings.Builder
	require.NoError(t, g.WriteCFG(&text))
	m, err := models.MarginalOptions{}.Marginals(t.Context(), querytest.Ask(t, text.String(), query.Request{}))
	require.NoError(t, err)
	require.Equal(t, "-1.5000000000000000e+00", m.Count)
}

func solve(t require.TestingT, in *query.Input, assume []string, validity bool) solving.Solution {
	q, err := in.Ask(query.Request{Assume: assume})
	require.NoError(t, err)
	problem, err := solving.Pose(q, validity)
	require.NoError(t, err)
	s, err := problem.Solve(context.Background(), sat.Options{})
	require.NoError(t, err)
	return s
}

func TestSolvingUnderAssumptions(t *testing.T) {
	oracle.Check(t, 300, func(t require.TestingT, roll oracle.Dice) {
		f := oracle.Parse(t, roll.Formula(5, 10).String()+"; spare | -spare")
		assumed, validity := []formula.Lit{roll.Literal(f.Vars().Len()), roll.Literal(f.Vars().Len())}, roll(2) == 1
		s := solve(t, querytest.Open(t, f.String(), query.Options{Numbers: true}), byNumber(assumed), validity)
		if validity {
			f = f.Not()
		}
		require.Equal(t, len(oracle.Models(f, assumed...)) > 0, s.Status == sat.Satisfiable)
		for _, l := range assumed {
			require.True(t, s.Status != sat.Satisfiable || s.Model[l.Var()] != l.Negated())
		}
	})
}

func TestAPrintedSolutionCanBeAssumed(t *testing.T) {
	names := []string{"v", "s", "c", "0", "1", "2", "v 1", "a v b", "%", "-v", "x,y", strings.Repeat("long", 15), strings.Repeat("wide", 19)}
	oracle.Check(t, 500, func(t require.TestingT, roll oracle.Dice) {
		text := "true"
		for _, name := range names {
			if roll(2) == 1 {
				text = fmt.Sprintf("%s & (%s%s | spare)", text, strings.Repeat("-", roll(2)), spell.InFormula(name))
			}
		}
		in := querytest.Open(t, text+" & (spare | -spare)", query.Options{Numbers: roll(3) == 0})
		s := solve(t, in, nil, false)
		_, values, _ := strings.Cut(s.Text(), "\n")
		q, err := in.Ask(query.Request{Assume: []string{[]string{s.Text(), values}[roll(2)]}})
		require.NoError(t, err, s.Text())
		require.Equal(t, "1", querytest.Count(t, q, false), s.Text())
	})
}

func TestListsOfAssumptions(t *testing.T) {
	const dimacs = "p cnf 3 0\nc 1 gps\nc 2 \"Slot 0\"\nc 3 \"v 1\""
	for _, c := range []struct{ input, list, want string }{
		{dimacs, "1 -2 0", "2"},
		{dimacs, "c comment\r\ns SATISFIABLE\r\nv 1 -2\r\nv 3\r\nv 0\r\n", "1"},
		{dimacs, "v gps v -2 0", "2"},
		{dimacs, "Slot 0", "4"},
		{dimacs, "v 1,-gps", "2"},
		{dimacs, "0", `unknown variable "0"`},
		{dimacs, "1 0 2", `unknown variable "0"`},
		{dimacs, "v", `unknown variable "v"`},
		{dimacs, "gps v", `unknown variable "v"`},
		{"a | b", "a 0", `unknown variable "0"`},
		{"a | b", "1", `unknown variable "1"`},
		{"v | a", "v a", "1"},
		{"p cnf 2 0\nc 1 v", "v -1 2 0", "1"},
		{"v | a", "v -v a", "1"},
	} {
		q, err := querytest.Open(t, c.input, query.Options{}).Ask(query.Request{Assume: []string{c.list}})
		if strings.HasPrefix(c.want, "unknown") {
			require.ErrorContains(t, err, c.want, c.list)
			continue
		}
		require.NoError(t, err, c.list)
		require.Equal(t, c.want, querytest.Count(t, q, false), c.list)
	}
}

func FuzzAssumptions(f *testing.F) {
	for _, list := range []string{"a,-b", "s SATISFIABLE\nv 1 -2 0", `-"c d" ¬a`, "c d, 3"} {
		f.Add(list)
	}
	in := querytest.Open(f, "p cnf 3 0\nc 1 a\nc 2 b\nc 3 \"c d\"", query.Options{})
	f.Fuzz(func(t *testing.T, list string) {
		if q, err := in.Ask(query.Request{Assume: []string{list}}); err != nil {
			require.ErrorContains(t, err, "assume: unknown variable")
		} else {
			require.Contains(t, []string{"0", "1", "2", "4", "8"}, querytest.Count(t, q, false))
		}
	})
}

func TestANegativeMultiplierTurnsTheBounds(t *testing.T) {
	q := querytest.Ask(t, "p cnf 2 1\nc MUST MULTIPLY BY -1\n1 2 0\n", query.Request{})
	var printed strings.Builder
	require.NoError(t, counting.WriteBounds(&printed, counting.NewWatch([]query.Question{q}, true).Now(), render.Text, false))
	var low, high float64
	_, err := fmt.Sscan(printed.String(), &low, &high)
	require.NoError(t, err)
	require.True(t, low <= -3 && -3 <= high, printed.String())
}
