package productline

import (
	"encoding/json"
	"errors"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/internal/cover"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/spell"
)

// suite is the tests of a file, in any of the forms in which models are printed.
type suite struct {
	tests  *cover.Tests
	places []source.Place
	open   []source.Place // of the tests that lack a shown variable
}

var (
	jsonStart = regexp.MustCompile(`^\s*\[\s*([{\]]|$)`)
	valueCell = map[string]bool{"1": true, "1.0": true, "true": true, "0": false, "0.0": false, "false": false}
)

// readSuite returns no tests for a nil file.
func readSuite(file *source.File, q query.Question) (suite, error) {
	s := suite{tests: cover.NewTests(q.Vars())}
	if file == nil {
		return s, nil
	}
	err := file.RequireText()
	switch {
	case err != nil:
	case jsonStart.MatchString(file.Text):
		err = s.readJSON(file, q)
	case isSheet(file):
		err = file.ReadSheet(func(sheet source.Sheet) error {
			s = suite{tests: cover.NewTests(q.Vars())}
			return s.readRows(sheet.Rows, q)
		})
	default:
		err = s.readLines(file, q)
	}
	return s, err
}

// isSheet goes by the first line below the heading, which then has nothing but values.
func isSheet(file *source.File) bool {
	heading, rest, _ := strings.Cut(strings.TrimLeft(file.Text, " \t\n,;|"), "\n")
	row, _, _ := strings.Cut(strings.TrimLeft(rest, " \t\n,;|"), "\n")
	cells := strings.FieldsFunc(strings.ToLower(row), func(r rune) bool { return strings.ContainsRune(" \t,;|\"", r) })
	isOther := func(cell string) bool { _, known := valueCell[cell]; return !known }
	return strings.HasSuffix(strings.ToLower(file.Name), ".csv") || len(cells) > 0 && heading[0] != '-' && !slices.ContainsFunc(cells, isOther)
}

func (s *suite) add(test []formula.Lit, at source.Place) {
	if s.places = append(s.places, at); !s.tests.Add(test) {
		s.open = append(s.open, at)
	}
}

// literalsOf reads a list as --assume does.
func literalsOf(q query.Question, list string, at source.Place) ([]formula.Lit, error) {
	with, err := q.With(query.Request{Assume: []string{list}})
	if fault, ok := errors.AsType[*query.FieldError](err); ok {
		return nil, at.Errorf("%s", fault.Cause)
	} else if err != nil {
		return nil, at.Errorf("%v", err)
	}
	return with.Stated()[len(q.Stated()):], nil
}

func literalsNamed(q query.Question, names []string, at source.Place) ([]formula.Lit, error) {
	return literalsOf(q, strings.Join(each(names, strconv.Quote), ","), at)
}

func (s *suite) readLines(file *source.File, q query.Question) error {
	for offset, line := range file.Lines() {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		test, err := literalsOf(q, line, file.At(offset))
		if err != nil {
			return err
		}
		s.add(test, file.At(offset))
	}
	return nil
}

func (s *suite) readRows(rows []source.Row, q query.Question) error {
	if len(rows) == 0 {
		return nil
	}
	names := each(withoutEmptyEnd(rows[0].Cells), func(cell string) string {
		if name := strings.TrimPrefix(cell, "'"); spell.InCSV(name) == cell {
			return name
		}
		return cell
	})
	columns, err := literalsNamed(q, names, rows[0].Place)
	if err != nil {
		return err
	}
	for _, row := range rows[1:] {
		var test []formula.Lit
		for i, cell := range withoutEmptyEnd(row.Cells) {
			switch value, known := valueCell[strings.ToLower(cell)]; {
			case i >= len(columns):
				return row.Errorf("this row has more cells than the heading")
			case known:
				test = append(test, columns[i].Var().Lit(value))
			case cell != "":
				return row.Errorf("expected 0 or 1 for %q, found %q", names[i], source.Clip(cell))
			}
		}
		s.add(test, row.Place)
	}
	return nil
}

func withoutEmptyEnd(cells []string) []string {
	for cells[len(cells)-1] == "" { // a row has some cell that is not
		cells = cells[:len(cells)-1]
	}
	return cells
}

func (s *suite) readJSON(file *source.File, q query.Question) error {
	decoder := json.NewDecoder(strings.NewReader(file.Text))
	here := func() source.Place {
		return file.At(len(file.Text) - len(strings.TrimLeft(file.Text[decoder.InputOffset():], " \t\n,")))
	}
	_, _ = decoder.Token() // the bracket that has told the form
	for decoder.More() {
		var model map[string]*bool
		at := here()
		if decoder.Decode(&model) != nil || model == nil {
			return at.Errorf(`expected a test such as {"a": true, "b": false}`)
		}
		maps.DeleteFunc(model, func(_ string, value *bool) bool { return value == nil })
		names := slices.Sorted(maps.Keys(model))
		test, err := literalsNamed(q, names, at)
		if err != nil {
			return err
		}
		for i, name := range names {
			test[i] = test[i].Var().Lit(*model[name])
		}
		s.add(test, at)
	}
	if at := here(); strings.TrimSpace(file.Text[decoder.InputOffset():]) != "]" {
		return at.Errorf("expected the list of tests to end here with ]")
	}
	return nil
}

func (s suite) warnOfOpen(q query.Question, consequence string) {
	if len(s.open) > 0 {
		q.Warnf("%v", s.open[0].Errorf("%d of the tests leave variables open, this one first; %s", len(s.open), consequence))
	}
}
