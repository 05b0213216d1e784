package models

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/support"
)

// definedRows works out the rows of variables that a grammar of the question does not spell.
type definedRows func(ctx context.Context, q query.Question, g *support.Grammar, wanted []formula.Var, found func(Marginal)) error

func separately[V any](a algebra.Algebra[V], row func(V) Marginal) definedRows {
	return func(ctx context.Context, q query.Question, g *support.Grammar, wanted []formula.Var, found func(Marginal)) error {
		f, err := q.Formula()
		if err != nil {
			return err
		}
		return q.Explain(support.Marginals(ctx, g, f, wanted, a, q.Compiling, func(v formula.Var, value V) {
			r := row(value)
			r.variable, r.Name = v, q.Vars().Name(v)
			found(r)
		}))
	}
}

// Progress holds the rows that are done. It is safe for concurrent use.
type Progress struct {
	mutex   sync.Mutex
	count   string
	rows    []Marginal
	missing int
}

// Done returns the rows that are done, in order, and the number of the others.
func (p *Progress) Done() (done Marginals, missing int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	rows := slices.SortedFunc(slices.Values(p.rows), func(a, b Marginal) int { return cmp.Compare(a.variable, b.variable) })
	return Marginals{Count: p.count, Rows: slices.Values(rows)}, p.missing
}

// completed replaces the rows of the variables that the words do not spell.
func (o MarginalOptions) completed(ctx context.Context, q query.Question, g *support.Grammar, m Marginals, open []formula.Var) (Marginals, error) {
	p := &Progress{count: m.Count, missing: len(open)}
	for row := range m.Rows {
		if _, unspelled := slices.BinarySearch(open, row.variable); !unspelled {
			row.Count = slices.Clone(row.Count)
			p.rows = append(p.rows, row)
		}
	}
	if o.Begun != nil {
		o.Begun(p)
	}
	err := m.separately(ctx, q, g, open, func(row Marginal) {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		p.rows, p.missing = append(p.rows, row), p.missing-1
	})
	m, _ = p.Done()
	return m, err
}
