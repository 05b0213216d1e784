package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"iter"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/text/spell"
)

// listingFlags say how to print models.
type listingFlags struct {
	To string `enum:"text,csv,json" default:"text" help:"The output's format: ${enum}."`
}

// layout is a format of a list of models.
type layout struct {
	head, tail     string
	first, between string   // before the first model, and before each later one
	open, close    string   // around a model
	literals       []string // each ends in a separator, which the last one loses
}

func newLayout(format string, vars *formula.Vars) (layout, error) {
	l := layout{close: "\n", literals: spellings(vars)}
	var header []string
	for _, v := range vars.Shown() {
		yes, no := &l.literals[v.Lit(true)], &l.literals[v.Lit(false)]
		switch format {
		case "csv":
			header, *yes, *no = append(header, spell.InCSV(vars.Name(v))), "1,", "0,"
		case "json":
			name, err := json.Marshal(vars.Name(v))
			if err != nil {
				return l, err
			}
			*yes, *no = string(name)+":true,", string(name)+":false,"
		default:
			*yes, *no = *yes+" ", *no+" "
		}
	}
	switch format {
	case "csv":
		var head bytes.Buffer
		err := csv.NewWriter(&head).WriteAll([][]string{header})
		l.head = head.String()
		return l, err
	case "json":
		l.head, l.first, l.between, l.open, l.close, l.tail = "[", "\n", ",\n", "{", "}", "\n]\n"
	}
	return l, nil
}

// write prints up to limit models, or all if that is negative. It writes whole lines only.
func (f listingFlags) write(e *env, vars *formula.Vars, models iter.Seq[[]formula.Lit], limit int64) error {
	const chunk = 1 << 16
	l, err := newLayout(e.format(f.To), vars)
	if err != nil {
		return err
	}
	text, before := []byte(l.head), l.first
	for model := range models {
		if limit--; limit == -1 {
			break
		}
		text, before = append(append(text, before...), l.open...), l.between
		for _, literal := range model {
			text = append(text, l.literals[literal]...)
		}
		text = append(text[:len(text)-min(len(model), 1)], l.close...)
		if len(text) >= chunk {
			if _, err := e.out.Write(text); err != nil {
				return err
			}
			text = text[:0]
		}
	}
	_, err = e.out.Write(append(text, l.tail...))
	return err
}
