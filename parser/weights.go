package parser

import (
	"cmp"
	"io"
	"maps"
	"math/big"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/decimal"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/weight"
)

// ReadWeights reads rows of "variable, probability" as spreadsheets save them,
// and returns vars with those weights. Other variables keep theirs.
func ReadWeights(r io.Reader, name string, vars *formula.Vars) (*formula.Vars, error) {
	file, err := source.Read(name, r)
	if err != nil {
		return nil, err
	}
	all := map[formula.Lit]*big.Rat{}
	maps.Copy(all, vars.Weights())
	err = file.ReadSheet(func(sheet source.Sheet) error {
		s := weightSheet{file: file, vars: vars, separator: sheet.Separator, weights: map[formula.Lit]*big.Rat{}}
		for _, row := range sheet.Rows {
			if err := s.row(row.Cells, row.Offset); err != nil {
				return err
			}
		}
		if len(s.weights) == 0 {
			return file.Errorf(0, "no row holds a variable and its probability")
		}
		maps.Copy(all, s.weights)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return vars.WithWeights(all), nil
}

type weightSheet struct {
	file      *source.File
	vars      *formula.Vars
	separator rune
	heading   *heading // may be nil
	weights   map[formula.Lit]*big.Rat
}

func (s *weightSheet) row(cells []string, offset int) error {
	name, value, fits := s.heading.pick(cells, s.isVariable)
	ambiguity := ""
	if !fits {
		name, value, ambiguity = s.firstPair(filled(cells))
	}
	v, known := s.lookup(name)
	probability, numeric := parseProbability(value)
	switch {
	case !known && !numeric && len(s.weights) == 0:
		s.heading = cmp.Or(headingOf(cells), s.heading)
		return nil
	case !known && strings.HasPrefix(name, "#"):
		return nil
	case !known:
		return s.file.Errorf(offset, "%s", spell.Unknown("variable", name, s.vars.Names()))
	case !numeric || !weight.IsProbability(probability):
		return s.file.Errorf(offset, "the probability of %q must be a number from 0 to 1, not %q", name, source.Clip(value))
	case ambiguity != "":
		return s.file.Errorf(offset, "is the probability of %q %s", name, ambiguity)
	}
	if earlier, listed := s.weights[v.Lit(true)]; listed && earlier.Cmp(probability) != 0 {
		return s.file.Errorf(offset, "%q has two different probabilities", name)
	}
	weight.SetProbability(s.weights, v, probability)
	return nil
}

// firstPair takes the first two cells, in either order. The ambiguity is about a third that could be the probability, or its rest.
func (s *weightSheet) firstPair(cells []string) (name, value, ambiguity string) {
	cells = append(cells, "", "")
	name, value, third := cells[0], cells[1], cells[2]
	_, numberFirst := parseProbability(name)
	_, numberSecond := parseProbability(value)
	_, numberThird := parseProbability(third)
	// "1, gps" gives gps the probability 1, even where 1 is a variable too.
	if numberFirst && s.isVariable(value) && (!s.isVariable(name) || !numberSecond) {
		if reading.IsDigits(name) && numberThird && !reading.IsDigits(third) {
			ambiguity = name + " or " + third + `? Head its column "probability"`
		}
		return value, name, ambiguity
	}
	continues := third != "" && reading.IsDigits(third[:1])
	isScaled := numberThird && !strings.Contains(third, ".") && strings.ContainsAny(third, "eE%")
	if s.separator == ',' && continues && (value == "0" || value == "1" && isScaled) {
		ambiguity = value + " or " + value + "." + third + "? Write it with a point, or in quotes"
	}
	return name, value, ambiguity
}

func (s *weightSheet) isVariable(name string) bool {
	_, known := s.lookup(name)
	return known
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
