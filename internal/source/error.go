package source

import (
	"fmt"
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Error is a fault in an input.
type Error struct {
	File         string
	Line, Column int    // from 1, or 0 if the fault is of the whole file
	Cause        string // what is wrong
	Excerpt      string // the offending text, and a line that points into it
}

// Error returns "file:line:column: cause" and the excerpt below it.
func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Cause
	}
	return fmt.Sprintf("%s:%d:%d: %s\n%s", e.File, e.Line, e.Column, e.Cause, e.Excerpt)
}

// Errorf reports a fault at a byte offset.
func (f *File) Errorf(offset int, format string, args ...any) *Error {
	const reach = 40 // characters shown on each side
	offset = min(offset, len(f.Text))
	before := f.Text[strings.LastIndexByte(f.Text[:offset], '\n')+1 : offset]
	after, _, _ := strings.Cut(f.Text[offset:], "\n")
	column := utf8.RuneCountInString(before) + 1
	if column > reach+1 {
		tail := []rune(before[max(0, len(before)-utf8.UTFMax*reach):])
		before = "..." + string(tail[len(tail)-reach:])
	}
	return &Error{
		File:   f.Name,
		Line:   strings.Count(f.Text[:offset], "\n") + 1,
		Column: column,
		Cause:  fmt.Sprintf(format, args...),
		Excerpt: "    " + strings.Map(printable, before+Clip(after)) + "\n    " +
			strings.Repeat(" ", utf8.RuneCountInString(before)) + "^",
	}
}

// Place is a byte offset in a file.
type Place struct {
	File   *File
	Offset int
}

// At returns the place at an offset.
func (f *File) At(offset int) Place { return Place{f, offset} }

// Errorf reports a fault at p.
func (p Place) Errorf(format string, args ...any) *Error {
	return p.File.Errorf(p.Offset, format, args...)
}

// Clip shortens a piece of input that goes into a message.
func Clip(text string) string {
	const most = 40
	if clipped := fmt.Sprintf("%.*s", most, text); len(clipped) < len(text) {
		return clipped + "..."
	}
	return text
}

// printable keeps control characters away from the user's terminal.
func printable(r rune) rune {
	if unicode.IsControl(r) {
		return ' '
	}
	return r
}

// Lines yields each line, without its end, and the offset where it starts.
func (f *File) Lines() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		offset := 0
		for line := range strings.Lines(f.Text) {
			if !yield(offset, strings.TrimSuffix(line, "\n")) {
				return
			}
			offset += len(line)
		}
	}
}
