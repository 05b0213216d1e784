package standin

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/counting"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/decimal"
	"github.com/cfsat/cfsat/parser"
)

// StandardOutput is the Output of a circuit that is printed.
const StandardOutput = "-"

// Answer is what a call has found.
type Answer struct {
	call    Call
	totals  []counting.Total
	circuit *rules.Set
}

// Answer counts the input, and compiles it if a circuit is wanted.
func (c Call) Answer(ctx context.Context, options query.Options) (Answer, error) {
	a := Answer{call: c}
	q, columns, err := c.open(options)
	if err != nil {
		return a, err
	}
	if c.Output != "" || len(columns) > 1 {
		q = q.Keeping()
	}
	for _, weights := range columns {
		weighed, err := q.With(query.Request{Weighed: weights})
		if err != nil {
			return a, err
		}
		totals, err := counting.Count(ctx, weighed.Outputs(), false)
		if err != nil {
			return a, err
		}
		a.totals = append(a.totals, totals...)
	}
	if c.Output == "" {
		return a, nil
	}
	g, err := q.Grammar(ctx)
	if err == nil {
		a.circuit = (*rules.Set)(g).WithVars(formula.Numbered(q.Vars().Len())) // hidden variables keep their numbers
	}
	return a, err
}

// WriteCircuit writes what belongs in the call's Output.
func (a Answer) WriteCircuit(w io.Writer) error { return a.call.circuit(w, a.circuit) }

// Lines returns what the tool prints.
func (a Answer) Lines() string {
	var lines strings.Builder
	a.call.writeLines(&lines, a.totals)
	return lines.String()
}

// open reads the input as the tool does. It returns the weights of each column, or one nil if there are none.
func (c Call) open(options query.Options) (q query.Question, columns [][]query.Weight, err error) {
	file, err := source.ReadFile(c.Input)
	if err != nil {
		return q, nil, err
	}
	if file, columns, err = c.withoutComments(file); err != nil {
		return q, nil, err
	}
	options.Format = string(parser.DIMACS)
	in, err := query.Open([]*source.File{file}, options)
	if err != nil {
		return q, nil, err
	}
	var r query.Request
	if c.hiddenIn != "" {
		if r.Project, err = allBut(c.hiddenIn, in.Doc.Formula.Vars().Len()); err != nil {
			return q, nil, err
		}
	}
	q, err = in.Ask(r)
	return q, columns, err
}

// withoutComments empties the comments that the tool skips, since cfsat would find projections, weights and multipliers in them.
func (c Call) withoutComments(file *source.File) (_ *source.File, columns [][]query.Weight, err error) {
	columns = [][]query.Weight{nil}
	if c.columns > 0 {
		columns = make([][]query.Weight, min(c.columns, len(file.Text)))
		for i := range columns {
			columns[i] = []query.Weight{}
		}
	}
	var text strings.Builder
	for offset, line := range file.Lines() {
		if strings.HasPrefix(strings.TrimSpace(line), "c") {
			words := append(strings.Fields(line), "", "", "", "")
			switch property := words[1] + " " + words[2]; {
			case property == "p weight":
				if err := c.weigh(columns, words[3], words[4]); err != nil {
					return nil, nil, file.Errorf(offset, "%v", err)
				}
				line = ""
			case property != "p show" || !c.projects:
				line = ""
			}
		}
		text.WriteString(line + "\n")
	}
	file, err = source.Decode(file.Name, text.String())
	return file, columns, err
}

func (c Call) weigh(columns [][]query.Weight, literal, weights string) error {
	texts := strings.Split(weights, ";")
	switch {
	case c.projects:
		return errors.New("weights are not supported in the place of d4; cfsat count takes them")
	case c.labels && weights != literal:
		return errors.New("a circuit calls each literal by its own number, and cannot give it this label")
	case c.columns == 0:
		return nil
	case len(texts) != c.columns:
		return fmt.Errorf("expected %d weights, found %d", c.columns, len(texts))
	}
	for i, text := range texts {
		value, ok := decimal.Parse(text)
		if !ok {
			return fmt.Errorf("expected a weight, found %q", source.Clip(text))
		}
		columns[i] = append(columns[i], query.Weight{Literal: literal, Value: value})
	}
	return nil
}

// allBut reads c2d's list of variables, which begins with its length, and returns the other variables.
func allBut(path string, variables int) (shown []string, err error) {
	file, err := source.ReadFile(path)
	if err != nil {
		return nil, err
	}
	words, hidden := strings.Fields(file.Text), make([]bool, variables+1)
	if len(words) == 0 || words[0] != strconv.Itoa(len(words)-1) {
		return nil, file.Errorf(0, "expected the number of variables, and then as many variables")
	}
	for _, word := range words[1:] {
		number, err := strconv.Atoi(word)
		if err != nil || number < 1 || number > variables {
			return nil, &source.Error{File: path, Cause: fmt.Sprintf("%q is no variable; the numbers are 1 to %d", source.Clip(word), variables)}
		}
		hidden[number] = true
	}
	for number := 1; number <= variables; number++ {
		if !hidden[number] {
			shown = append(shown, strconv.Itoa(number))
		}
	}
	return append(shown, ""), nil // an empty list is a projection too
}
