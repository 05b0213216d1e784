package models

import (
	"context"
	"io"

	"github.com/cfsat/cfsat/internal/query/render"
)

// rowLayout is a form of a table of marginals. Counts and shares need no escapes in any.
type rowLayout struct {
	head, tail              string
	between                 string // two rows
	beforeName              string
	beforeCount, afterCount string
	beforeShare, afterShare string
}

func (m Marginals) layout(form render.Form) rowLayout {
	switch form {
	case render.JSON:
		l := rowLayout{head: `{"marginals":[`, tail: "]}\n", between: ",", beforeName: `{"name":`,
			beforeCount: `,"count":"`, afterCount: `"`, beforeShare: `,"share":"`, afterShare: `"}`}
		if m.Count != "" {
			l.head = `{"count":"` + m.Count + `","marginals":[`
		}
		return l
	case render.CSV:
		l := rowLayout{head: "variable,share\n", beforeCount: ",", beforeShare: ",", afterShare: "\n"}
		if m.Count != "" {
			l.head = "variable,count,share\n"
		}
		return l
	}
	return rowLayout{beforeCount: "\t", beforeShare: "\t", afterShare: "\n"}
}

// Write prints the rows as they come, whole rows only.
func (m Marginals) Write(ctx context.Context, w io.Writer, form render.Form) error {
	l := m.layout(form)
	out, before := render.NewRows(ctx, w, l.head), ""
	for row := range m.Rows {
		out.WriteString(before + l.beforeName + render.Cell(row.Name, form))
		if before = l.between; m.Count != "" {
			out.WriteString(l.beforeCount)
			out.Write(row.Count)
			out.WriteString(l.afterCount)
		}
		if out.WriteString(l.beforeShare + row.Share + l.afterShare); !out.End() {
			break
		}
	}
	return out.Close(l.tail)
}
