package query

import (
	"bytes"
	"context"
	"encoding/csv"
	"io"

	"github.com/cfsat/cfsat/internal/text/spell"
)

// rowLayout is a form of a table of marginals. Counts and shares need no escapes in any.
type rowLayout struct {
	head, tail              string
	between                 string // two rows
	name                    func(text *bytes.Buffer, name string) error
	beforeCount, afterCount string
	beforeShare, afterShare string
}

func (m Marginals) layout(form Form) rowLayout {
	switch form {
	case JSON:
		l := rowLayout{head: `{"marginals":[`, tail: "]}\n", between: ",", name: nameInJSON,
			beforeCount: `,"count":"`, afterCount: `"`, beforeShare: `,"share":"`, afterShare: `"}`}
		if m.Count != "" {
			l.head = `{"count":"` + m.Count + `","marginals":[`
		}
		return l
	case CSV:
		l := rowLayout{head: "variable,share\n", name: nameInCSV, beforeCount: ",", beforeShare: ",", afterShare: "\n"}
		if m.Count != "" {
			l.head = "variable,count,share\n"
		}
		return l
	}
	return rowLayout{name: nameInText, beforeCount: "\t", beforeShare: "\t", afterShare: "\n"}
}

func nameInText(text *bytes.Buffer, name string) error {
	_, err := text.WriteString(inColumn(name))
	return err
}

func nameInJSON(text *bytes.Buffer, name string) error {
	text.WriteString(`{"name":`)
	return withoutLineEnd(text, WriteJSON(text, name))
}

func nameInCSV(text *bytes.Buffer, name string) error {
	return withoutLineEnd(text, csv.NewWriter(text).WriteAll([][]string{{spell.InCSV(name)}}))
}

func withoutLineEnd(text *bytes.Buffer, err error) error {
	text.Truncate(len(bytes.TrimSuffix(text.Bytes(), []byte("\n"))))
	return err
}

// Write prints the rows as they come, whole rows only.
func (m Marginals) Write(ctx context.Context, w io.Writer, form Form) error {
	l := m.layout(form)
	text, before := bytes.NewBufferString(l.head), ""
	for row := range m.Rows {
		text.WriteString(before)
		if err := l.name(text, row.Name); err != nil {
			return err
		}
		if before = l.between; m.Count != "" {
			text.WriteString(l.beforeCount)
			text.Write(row.Count)
			text.WriteString(l.afterCount)
		}
		if text.WriteString(l.beforeShare + row.Share + l.afterShare); text.Len() < chunk {
			continue
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if _, err := text.WriteTo(w); err != nil {
			return err
		}
	}
	text.WriteString(l.tail)
	_, err := text.WriteTo(w)
	return err
}
