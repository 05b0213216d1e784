package faulttree_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/faulttree"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/internal/testing/querytest"
)

// analysis is a formula as a fault tree, with a request about it.
type analysis struct {
	*formula.Formula
	chances []*big.Rat
	assumed []formula.Lit
	input   *query.Input
	request query.Request
}

// randomAnalysis has events that are certain, impossible, and so rare that differences cancel.
func randomAnalysis(t require.TestingT, roll oracle.Dice) analysis {
	a := analysis{Formula: roll.Formula(6, 20)}
	vars := a.Vars()
	var text, sheet strings.Builder
	for v := range formula.Var(vars.Len()) {
		chance, _ := new(big.Rat).SetString([]string{"0", "1", "0.5", "0.1", "0.37", "0.02", "1e-20", "1e-45"}[roll(8)])
		a.chances = append(a.chances, chance)
		fmt.Fprintf(&text, "%s | -%[1]s\n", vars.Name(v))
		fmt.Fprintf(&sheet, "%s,%s\n", vars.Name(v), chance.RatString())
	}
	whole := text.String() + a.String()
	if roll(3) == 0 {
		whole = querytest.Stored(t, querytest.Ask(t, whole, query.Request{}))
	}
	a.input, a.request.Weights = querytest.Open(t, whole, query.Options{}), &source.File{Name: "sheet", Text: sheet.String()}
	if roll(2) == 0 {
		l := roll.Literal(vars.Len())
		a.assumed, a.request.Assume = []formula.Lit{l}, []string{map[bool]string{true: "-"}[l.Negated()] + vars.Name(l.Var())}
	}
	if roll(3) == 0 {
		shown := vars.Shown()[:1+roll(vars.Len())]
		for _, v := range shown {
			a.request.Project = append(a.request.Project, vars.Name(v))
		}
		a.Formula = a.WithVars(vars.Project(shown...))
	}
	return a
}

func (a analysis) question(t require.TestingT) query.Question {
	q, err := a.input.Ask(a.request)
	require.NoError(t, err)
	return q
}

// given returns the probability of the top event once the literals hold.
func (a analysis) given(literals ...formula.Lit) *big.Rat {
	weights, literals := map[formula.Lit]*big.Rat{}, slices.Concat(a.assumed, literals)
	for v, chance := range a.chances {
		weights[formula.Var(v).Lit(true)], weights[formula.Var(v).Lit(false)] = chance, new(big.Rat).Sub(big.NewRat(1, 1), chance)
	}
	for _, l := range literals {
		delete(weights, l)
	}
	return oracle.Weight(a.Vars().WithWeights(weights), oracle.Models(a.Formula, literals...)...)
}

func (a analysis) free() []formula.Var {
	return slices.DeleteFunc(a.Vars().Shown(), func(v formula.Var) bool { return len(a.assumed) > 0 && a.assumed[0].Var() == v })
}

func requireDigits(t require.TestingT, want *big.Rat, text string) {
	got, ok := new(big.Rat).SetString(text)
	require.True(t, ok, text)
	miss := got.Abs(got.Sub(got, want))
	require.LessOrEqual(t, miss.Mul(miss, big.NewRat(4e15, 1)).Cmp(new(big.Rat).Abs(want)), 0, "%s is not %s", text, want)
}

func decode[T any](t require.TestingT, table render.Table) (result T) {
	var text strings.Builder
	require.NoError(t, table.Write(context.Background(), &text, render.JSON))
	require.NoError(t, json.Unmarshal([]byte(text.String()), &result))
	return result
}

func TestImportanceAgreesWithTruthTables(t *testing.T) {
	oracle.Check(t, 400, func(t require.TestingT, roll oracle.Dice) {
		a := randomAnalysis(t, roll)
		table, err := faulttree.ImportanceOptions{}.Importance(context.Background(), a.question(t))
		top := a.given()
		if top.Sign() == 0 {
			require.ErrorContains(t, err, "probability 0")
			return
		}
		require.NoError(t, err)
		got := decode[faulttree.Importance](t, table)
		requireDigits(t, top, got.Probability)
		require.Len(t, got.Events, len(a.free()))
		for i, v := range a.free() {
			row, failed, working := got.Events[i], a.given(v.Lit(true)), a.given(v.Lit(false))
			birnbaum, share := new(big.Rat).Sub(failed, working), new(big.Rat).Quo(a.chances[v], top)
			require.Equal(t, a.Vars().Name(v), row.Name)
			requireDigits(t, birnbaum, row.Birnbaum)
			requireDigits(t, new(big.Rat).Mul(share, birnbaum), row.Criticality)
			requireDigits(t, new(big.Rat).Mul(share, failed), row.Diagnosis)
			requireDigits(t, new(big.Rat).Quo(failed, top), row.RAW)
			if working.Sign() == 0 {
				require.Equal(t, "inf", row.RRW)
			} else {
				requireDigits(t, new(big.Rat).Quo(top, working), row.RRW)
			}
		}
	})
}

func TestCutSetsAgreeWithTruthTables(t *testing.T) {
	ctx := context.Background()
	oracle.Check(t, 300, func(t require.TestingT, roll oracle.Dice) {
		a := randomAnalysis(t, roll)
		var failing [][]formula.Var
		for _, model := range oracle.Models(a.Formula, a.assumed...) {
			failing = append(failing, slices.DeleteFunc(a.free(), func(v formula.Var) bool { return !slices.Contains(model, v.Lit(true)) }))
		}
		want := map[string]*big.Rat{}
		for _, set := range failing {
			if slices.ContainsFunc(failing, func(part []formula.Var) bool {
				return len(part) < len(set) && !slices.ContainsFunc(part, func(v formula.Var) bool { return !slices.Contains(set, v) })
			}) {
				continue
			}
			names, product := []string{}, big.NewRat(1, 1)
			for _, v := range set {
				names, product = append(names, a.Vars().Name(v)), product.Mul(product, a.chances[v])
			}
			want[fmt.Sprint(names)] = product
		}
		sets, err := faulttree.CutSetOptions{Number: -1, MaxOrder: -1}.CutSets(ctx, a.question(t))
		require.NoError(t, err)
		got := decode[struct {
			CutSets []struct {
				Probability string
				Events      []string
			}
		}](t, sets)
		require.Len(t, got.CutSets, len(want))
		for _, set := range got.CutSets {
			key := fmt.Sprint(set.Events)
			require.Contains(t, want, key)
			requireDigits(t, want[key], set.Probability)
			delete(want, key)
		}
	})
}
