package render

import (
	"context"
	"encoding/json"
	"io"
	"iter"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/text/spell"
)

// Listing is a list of models, each a literal for every shown variable.
type Listing struct {
	Vars   *formula.Vars
	Models iter.Seq[[]formula.Lit] // may overwrite a model with the next
}

// Literals returns the text of each literal, as in a -b "c d".
func Literals(vars *formula.Vars) []string {
	texts := make([]string, 2*vars.Len())
	for v := range formula.Var(vars.Len()) {
		negated := "-" + spell.InList(vars.Name(v))
		texts[v.Lit(true)], texts[v.Lit(false)] = negated[1:], negated
	}
	return texts
}

// layout is a format of a list of models.
type layout struct {
	head, tail     string
	first, between string   // before the first model, and before each later one
	open, close    string   // around a model
	literals       []string // each ends in a separator, which the last one loses
}

func newLayout(form Form, vars *formula.Vars) layout {
	l := layout{close: "\n", literals: Literals(vars)}
	var header []string
	for _, v := range vars.Shown() {
		yes, no := &l.literals[v.Lit(true)], &l.literals[v.Lit(false)]
		switch form {
		case CSV:
			header, *yes, *no = append(header, Cell(vars.Name(v), CSV)), "1,", "0,"
		case JSON:
			name, _ := json.Marshal(vars.Name(v)) // a string cannot fail
			*yes, *no = string(name)+":true,", string(name)+":false,"
		default:
			*yes, *no = *yes+" ", *no+" "
		}
	}
	switch form {
	case CSV:
		l.head = strings.Join(header, ",") + "\n"
	case JSON:
		l.head, l.first, l.between, l.open, l.close, l.tail = "[", "\n", ",\n", "{", "}", "\n]\n"
	}
	return l
}

// Write prints the models as they come, whole lines only.
func (list Listing) Write(ctx context.Context, w io.Writer, form Form) error {
	l := newLayout(form, list.Vars)
	out, before := NewRows(ctx, w, l.head), l.first
	for model := range list.Models {
		text := append(append(out.AvailableBuffer(), before...), l.open...)
		for _, literal := range model {
			text = append(text, l.literals[literal]...)
		}
		out.Write(append(text[:len(text)-min(len(model), 1)], l.close...))
		if before = l.between; !out.End() {
			break
		}
	}
	return out.Close(l.tail)
}
