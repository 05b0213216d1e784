package parser

import (
	"encoding/csv"
	"errors"
	"io"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/decimal"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/parser/internal/weight"
)

// ReadWeights reads rows of "variable, probability" as spreadsheets save them,
// and returns vars with those weights. Other variables keep theirs.
func ReadWeights(r io.Reader, name string, vars *formula.Vars) (*formula.Vars, error) {
	file, err := source.Read(name, r)
	if err != nil {
		return nil, err
	}
	if err := file.RequireText(); err != nil {
		return nil, err
	}
	// The separator is the one under which the sheet makes sense. If none does,
	// the fault to report is the one that was found with the likeliest.
	separators := []rune{',', ';', '\t', '|'}
	slices.SortStableFunc(separators, func(a, b rune) int { return linesWith(file, b) - linesWith(file, a) })
	var firstFault error
	for _, separator := range separators {
		sheet := weightSheet{file: file, vars: vars, separator: separator, weights: map[formula.Lit]*big.Rat{}}
		err := sheet.read()
		if err == nil {
			all := map[formula.Lit]*big.Rat{}
			maps.Copy(all, vars.Weights())
			maps.Copy(all, sheet.weights)
			return vars.WithWeights(all), nil
		}
		if firstFault == nil {
			firstFault = err
		}
	}
	return nil, firstFault
}

// linesWith weighs commas a little less, since they also stand in numbers.
func linesWith(file *source.File, separator rune) (score int) {
	for _, line := range file.Lines() {
		if strings.ContainsRune(line, separator) {
			score += 2
		}
	}
	if separator == ',' {
		score--
	}
	return score
}

type weightSheet struct {
	file      *source.File
	vars      *formula.Vars
	separator rune
	weights   map[formula.Lit]*big.Rat
}

func (s *weightSheet) read() error {
	rows := csv.NewReader(strings.NewReader(s.file.Text))
	rows.Comma, rows.FieldsPerRecord, rows.LazyQuotes, rows.TrimLeadingSpace = s.separator, -1, true, s.separator != '\t'
	for {
		offset := int(rows.InputOffset())
		row, err := rows.Read()
		offset = len(s.file.Text) - len(strings.TrimLeft(s.file.Text[offset:], "\n"))
		switch {
		case errors.Is(err, io.EOF) && len(s.weights) == 0:
			return s.file.Errorf(0, "no row holds a variable and its probability")
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return s.file.Errorf(offset, "bad CSV: %v", err)
		}
		for i := range row {
			row[i] = strings.TrimSpace(row[i])
		}
		if err := s.row(row, offset); err != nil {
			return err
		}
	}
}

func (s *weightSheet) row(cells []string, offset int) error {
	cells = slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
	if len(cells) == 0 {
		return nil
	}
	cells = append(cells, "", "")
	name, value := cells[0], cells[1]
	v, known := s.lookup(name)
	if _, numberFirst := parseProbability(name); numberFirst {
		// "1, gps" gives gps the probability 1, even where 1 is a variable too.
		_, numberSecond := parseProbability(value)
		if second, ok := s.lookup(value); ok && (!known || !numberSecond) {
			v, known, name, value = second, true, value, name
		}
	}
	probability, numeric := parseProbability(value)
	switch isHeading := len(s.weights) == 0 && !numeric && !known; {
	case isHeading, !known && strings.HasPrefix(name, "#"):
		return nil
	case !known:
		return s.file.Errorf(offset, "%s", spell.Unknown("variable", name, s.vars.Names()))
	case !numeric || !weight.IsProbability(probability):
		return s.file.Errorf(offset, "the probability of %q must be a number from 0 to 1, not %q", name, source.Clip(value))
	case s.separator == ',' && value == "0" && cells[2] != "" && '0' <= cells[2][0] && cells[2][0] <= '9':
		return s.file.Errorf(offset, "is the probability of %q 0 or 0.%s? Write it with a point, or in quotes", name, cells[2])
	}
	if earlier, listed := s.weights[v.Lit(true)]; listed && earlier.Cmp(probability) != 0 {
		return s.file.Errorf(offset, "%q has two different probabilities", name)
	}
	weight.SetProbability(s.weights, v, probability)
	return nil
}

func (s *weightSheet) lookup(name string) (formula.Var, bool) {
	if v, known := s.vars.Lookup(name); known {
		return v, true
	}
	return s.vars.Lookup(strings.TrimPrefix(name, "'")) // a spreadsheet's mark for text
}

// parseProbability also reads a decimal comma and a percentage. No probability
// has thousands, so the comma is never ambiguous.
func parseProbability(text string) (*big.Rat, bool) {
	text, percent := strings.CutSuffix(text, "%")
	p, ok := decimal.Parse(strings.ReplaceAll(strings.ReplaceAll(strings.TrimSpace(text), ",", "."), "−", "-"))
	if ok && percent {
		p.Quo(p, big.NewRat(100, 1))
	}
	return p, ok
}
