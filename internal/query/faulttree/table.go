package faulttree

import (
	"context"
	"io"
	"strings"

	"github.com/cfsat/cfsat/internal/query/render"
)

// table prints rows with tabs between their cells, or as CSV under a heading.
type table struct {
	*render.Rows
	separator string
}

func newTable(ctx context.Context, w io.Writer, form render.Form, columns []string) table {
	t := table{render.NewRows(ctx, w, ""), "\t"}
	if form == render.CSV {
		if t.separator = ","; columns != nil {
			t.row(columns...)
		}
	}
	return t
}

// row reports whether to go on.
func (t table) row(cells ...string) bool {
	t.WriteString(strings.Join(cells, t.separator) + "\n")
	return t.End()
}

func appendIf(wanted bool, cells []string, cell string) []string {
	if wanted {
		return append(cells, cell)
	}
	return cells
}
