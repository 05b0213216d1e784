package query

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"iter"
	"slices"

	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/text/spell"
)

// Listing is a list of models, each a literal for every shown variable.
type Listing struct {
	Vars   *formula.Vars
	Models iter.Seq[[]formula.Lit] // may overwrite a model with the next
}

func (q Question) warnOfMultiplier() {
	if q.vars().Multiplied() {
		q.listener.warnf("the input has a multiplier, which lists cannot show: these are the models of what a preprocessor left, not of the original formula")
	}
}

func (q Question) grammarToList(ctx context.Context) (*grammar.Grammar, error) {
	q.warnOfMultiplier()
	return q.Grammar(ctx)
}

// Models lists n models, or all if n is negative.
func (q Question) Models(ctx context.Context, n int64) (Listing, error) {
	g, err := q.grammarToList(ctx)
	if err != nil {
		return Listing{}, err
	}
	return Listing{g.Vars(), first(n, count.All(g))}, nil
}

// Samples draws n models.
func (q Question) Samples(ctx context.Context, n int64, seed uint64) (Listing, error) {
	g, err := q.grammarToList(ctx)
	if err != nil {
		return Listing{}, err
	}
	samples, err := count.Samples(g, seed)
	return Listing{g.Vars(), first(n, samples)}, err
}

// Best lists the n heaviest models.
func (q Question) Best(ctx context.Context, n int) (Listing, error) {
	g, err := q.grammarToList(ctx)
	if err != nil {
		return Listing{}, err
	}
	if g.Empty() {
		return Listing{}, errors.New("there is no best model: the formula is unsatisfiable")
	}
	return Listing{g.Vars(), slices.Values(count.Best(g, n))}, nil
}

// first stops after n models, unless n is negative.
func first(n int64, models iter.Seq[[]formula.Lit]) iter.Seq[[]formula.Lit] {
	return func(yield func([]formula.Lit) bool) {
		left := n
		if left != 0 {
			models(func(model []formula.Lit) bool { left--; return yield(model) && left != 0 })
		}
	}
}

// layout is a format of a list of models.
type layout struct {
	head, tail     string
	first, between string   // before the first model, and before each later one
	open, close    string   // around a model
	literals       []string // each ends in a separator, which the last one loses
}

func newLayout(form Form, vars *formula.Vars) (layout, error) {
	l := layout{close: "\n", literals: spellings(vars)}
	var header []string
	for _, v := range vars.Shown() {
		yes, no := &l.literals[v.Lit(true)], &l.literals[v.Lit(false)]
		switch form {
		case CSV:
			header, *yes, *no = append(header, spell.InCSV(vars.Name(v))), "1,", "0,"
		case JSON:
			name, err := json.Marshal(vars.Name(v))
			if err != nil {
				return l, err
			}
			*yes, *no = string(name)+":true,", string(name)+":false,"
		default:
			*yes, *no = *yes+" ", *no+" "
		}
	}
	switch form {
	case CSV:
		var head bytes.Buffer
		err := csv.NewWriter(&head).WriteAll([][]string{header})
		l.head = head.String()
		return l, err
	case JSON:
		l.head, l.first, l.between, l.open, l.close, l.tail = "[", "\n", ",\n", "{", "}", "\n]\n"
	}
	return l, nil
}

// chunk is how many bytes of a long result are written at a time.
const chunk = 1 << 16

// Write prints the models as they come, whole lines only.
func (list Listing) Write(ctx context.Context, w io.Writer, form Form) error {
	l, err := newLayout(form, list.Vars)
	if err != nil {
		return err
	}
	text, before := []byte(l.head), l.first
	for model := range list.Models {
		text, before = append(append(text, before...), l.open...), l.between
		for _, literal := range model {
			text = append(text, l.literals[literal]...)
		}
		text = append(text[:len(text)-min(len(model), 1)], l.close...)
		if len(text) >= chunk {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			if _, err := w.Write(text); err != nil {
				return err
			}
			text = text[:0]
		}
	}
	_, err = w.Write(append(text, l.tail...))
	return err
}
