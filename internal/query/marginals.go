package query

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"math/big"

	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/text/decimal"
	"github.com/cfsat/cfsat/internal/text/spell"
)

// Marginals says how often each shown variable is true.
type Marginals struct {
	Count string     `json:"count"`
	Rows  []Marginal `json:"marginals"`
}

// Marginal is the models in which a variable is true, or their weight, and their share of all.
type Marginal struct {
	Name  string `json:"name"`
	Count string `json:"count"`
	Share string `json:"share"`
}

// Marginals gives weights and shares as fractions if exact is set.
func (q Question) Marginals(ctx context.Context, exact bool) (m Marginals, err error) {
	g, err := q.Grammar(ctx)
	if err != nil {
		return m, err
	}
	m.Count, m.Rows = marginalsOf(g, exact)
	for i, v := range g.Vars().Shown() {
		m.Rows[i].Name = g.Vars().Name(v)
	}
	return m, nil
}

func (m Marginals) Write(w io.Writer, form Form) error {
	var text bytes.Buffer
	switch form {
	case JSON:
		return WriteJSON(w, m)
	case CSV:
		records := [][]string{{"variable", "count", "share"}}
		for _, row := range m.Rows {
			records = append(records, []string{spell.InCSV(row.Name), row.Count, row.Share})
		}
		if err := csv.NewWriter(&text).WriteAll(records); err != nil {
			return err
		}
	default:
		for _, row := range m.Rows {
			fmt.Fprintf(&text, "%s\t%s\t%s\n", inColumn(row.Name), row.Count, row.Share)
		}
	}
	_, err := text.WriteTo(w)
	return err
}

// marginalsOf returns the total and the rows without their names. Of a total of 0, every share is 0.
func marginalsOf(g *grammar.Grammar, exact bool) (all string, rows []Marginal) {
	rows = []Marginal{}
	switch weighted := g.Vars().Weighted(); {
	case exact:
		whole := count.ExactWeight(g)
		for _, part := range count.ExactMarginals(g) {
			share := new(big.Rat)
			if whole.Sign() != 0 {
				share.Quo(part, whole)
			}
			rows = append(rows, Marginal{Count: part.RatString(), Share: share.RatString()})
		}
		return whole.RatString(), rows
	case weighted:
		whole := count.Weight(g)
		for _, part := range count.WeightedMarginals(g) {
			share := new(big.Float)
			if whole.Sign() != 0 {
				share.Quo(part, whole)
			}
			rows = append(rows, Marginal{Count: decimal.Scientific(part), Share: decimal.Short(share)})
		}
		return decimal.Scientific(whole), rows
	}
	whole := count.Models(g)
	for _, part := range count.Marginals(g) {
		share := "0"
		if part.Sign() != 0 {
			share = decimal.Short(algebra.Quotient(part, whole))
		}
		if share == "1" && part.Cmp(whole) != 0 {
			share = "0.99999999999999999"
		}
		rows = append(rows, Marginal{Count: part.String(), Share: share})
	}
	return whole.String(), rows
}
