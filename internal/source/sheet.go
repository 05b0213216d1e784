package source

import (
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
)

// Sheet is a table as a spreadsheet saves it.
type Sheet struct {
	Separator rune
	Rows      []Row // those that are not empty
}

// Row has the cells of a line, without the blanks around them.
type Row struct {
	Place
	Cells []string
}

// ReadSheet passes the file to use as a sheet with each usual separator, until it makes sense.
// If it never does, the fault is the one that was found with the likeliest separator.
func (f *File) ReadSheet(use func(Sheet) error) (firstFault error) {
	if err := f.RequireText(); err != nil {
		return err
	}
	separators := []rune{',', ';', '\t', '|'}
	slices.SortStableFunc(separators, func(a, b rune) int { return f.linesWith(b) - f.linesWith(a) })
	for _, separator := range separators {
		rows, err := f.rows(separator)
		if err == nil {
			err = use(Sheet{separator, rows})
		}
		if err == nil {
			return nil
		}
		firstFault = cmp.Or(firstFault, err)
	}
	return firstFault
}

// linesWith weighs commas a little less, since they also stand in numbers.
func (f *File) linesWith(separator rune) (score int) {
	for _, line := range f.Lines() {
		if strings.ContainsRune(line, separator) {
			score += 2
		}
	}
	if separator == ',' {
		score--
	}
	return score
}

func (f *File) rows(separator rune) (rows []Row, err error) {
	r := csv.NewReader(strings.NewReader(f.Text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = separator, -1, true, separator != '\t'
	for {
		at := f.At(len(f.Text) - len(strings.TrimLeft(f.Text[r.InputOffset():], "\n")))
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return nil, at.Errorf("bad CSV: %v", err)
		}
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		if slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
			rows = append(rows, Row{at, cells})
		}
	}
}
