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
	if form == render.CSV {
		return table{render.NewRows(ctx, w, strings.Join(columns, ",")+"\n"), ","}
	}
	return table{render.NewRows(ctx, w, ""), "\t"}
}

// row reports whether to go on.
func (t table) row(cells ...string) bool {
	t.WriteString(strings.Join(cells, t.separator) + "\n")
	return t.End()
}
