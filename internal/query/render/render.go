// Package render has the forms in which results are printed, and what they share.
package render

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"encoding/json"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/cfsat/cfsat/internal/text/spell"
)

// Form is a way to print results.
type Form string

// The forms.
const (
	Text Form = "text"
	CSV  Form = "csv"
	JSON Form = "json"
	DOT  Form = "dot"
)

// Table is a result that can be printed as text, CSV and JSON.
type Table interface {
	Write(context.Context, io.Writer, Form) error
}

// WriteJSON writes a result on one line.
func WriteJSON[T any](w io.Writer, result T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}

// Drawable is an automaton or a grammar.
type Drawable interface {
	WriteJSON(io.Writer) error
	WriteDOT(io.Writer) error
}

// Draw prints JSON or DOT, and takes any other form for the text.
func Draw(w io.Writer, d Drawable, form Form, writeText func(io.Writer) error) error {
	switch form {
	case JSON:
		return d.WriteJSON(w)
	case DOT:
		return d.WriteDOT(w)
	}
	return writeText(w)
}

// Cell returns a name as a tab-separated line, CSV or JSON holds it.
func Cell(name string, form Form) string {
	var cell strings.Builder // writing to it cannot fail
	switch {
	case form == JSON:
		_ = WriteJSON(&cell, name)
	case form == CSV:
		_ = csv.NewWriter(&cell).WriteAll([][]string{{spell.InCSV(name)}})
	case strings.ContainsFunc(name, unicode.IsControl):
		return strconv.Quote(name)
	default:
		return name
	}
	return strings.TrimSuffix(cell.String(), "\n")
}

// Rows gathers the rows of a long result, and writes whole ones only.
type Rows struct {
	bytes.Buffer
	ctx context.Context
	to  io.Writer
	err error
}

// NewRows begins a result with its head.
func NewRows(ctx context.Context, to io.Writer, head string) *Rows {
	return &Rows{Buffer: *bytes.NewBufferString(head), ctx: ctx, to: to}
}

// End closes a row, and reports whether to go on.
func (r *Rows) End() bool {
	const chunk = 1 << 16
	return r.Len() < chunk || r.Close("") == nil
}

// Close writes what is left and a tail. It returns the first error.
func (r *Rows) Close(tail string) error {
	if r.err = cmp.Or(r.err, context.Cause(r.ctx)); r.err == nil {
		r.WriteString(tail)
		_, r.err = r.WriteTo(r.to)
	}
	return r.err
}
