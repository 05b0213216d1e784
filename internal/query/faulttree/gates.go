package faulttree

import (
	"bytes"
	"context"
	"io"

	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
)

// gateTable is the result about one top gate.
type gateTable interface {
	write(ctx context.Context, w io.Writer, form render.Form, at place) error
}

// place says where a gate's result stands among those of several. It is zero for the only one.
type place struct {
	gate  string
	later bool
}

// cells puts the gate before the cells of a row.
func (p place) cells(form render.Form, cells ...string) []string {
	if p.gate == "" {
		return cells
	}
	return append([]string{render.Cell(p.gate, form)}, cells...)
}

// table begins the gate's rows. Only the first gate has a heading.
func (p place) table(ctx context.Context, w io.Writer, form render.Form, columns ...string) table {
	switch {
	case p.later:
		columns = nil
	case p.gate != "":
		columns = append([]string{"gate"}, columns...)
	}
	return newTable(ctx, w, form, columns)
}

// Gates has a result for each top gate of a fault tree, or each output of a circuit.
type Gates[T gateTable] struct {
	names   []string
	results []T
}

func eachGate[T gateTable](q query.Question, answer func(query.Question) (T, error)) (all Gates[T], err error) {
	outputs := q.Outputs()
	if len(outputs) == 1 {
		outputs[0] = q
	}
	for _, output := range outputs {
		result, err := answer(output)
		if err != nil {
			return all, err
		}
		all.names, all.results = append(all.names, output.Name()), append(all.results, result)
	}
	return all, nil
}

// Write prints the only result as it is. Of several, each row begins with its gate, and JSON has a list of outputs.
func (g Gates[T]) Write(ctx context.Context, w io.Writer, form render.Form) error {
	if form == render.JSON && len(g.results) > 1 {
		return g.writeList(ctx, w)
	}
	for i, result := range g.results {
		if err := result.write(ctx, w, form, place{g.names[i], i > 0}); err != nil {
			return err
		}
	}
	return nil
}

func (g Gates[T]) writeList(ctx context.Context, w io.Writer) error {
	before := `{"outputs":[`
	for i, result := range g.results {
		if _, err := io.WriteString(w, before); err != nil {
			return err
		}
		if err := result.write(ctx, oneLine{w}, render.JSON, place{gate: g.names[i]}); err != nil {
			return err
		}
		before = ","
	}
	_, err := io.WriteString(w, "]}\n")
	return err
}

// oneLine drops the line end after each JSON object.
type oneLine struct{ io.Writer }

func (o oneLine) Write(p []byte) (int, error) {
	_, err := o.Writer.Write(bytes.TrimSuffix(p, []byte("\n")))
	return len(p), err
}
