package costs

import (
	"math/big"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/decimal"
	"github.com/cfsat/cfsat/internal/text/spell"
)

func ofSheet(file *source.File, sheet source.Sheet, title string, vars *formula.Vars) (Costs, error) {
	heading, column, rows := findColumn(sheet.Rows, title, vars)
	if column < 0 {
		var titles []string
		if len(sheet.Rows) > 0 {
			titles = sheet.Rows[0].Cells
		}
		return nil, file.Errorf(0, "%s", spell.Unknown("column", title, slices.Values(titles)))
	}
	names, costs := namesColumn(heading, column, rows, vars), Costs{}
	for _, row := range rows {
		name, text := cell(row, names), cell(row, column)
		v, known := lookup(vars, name)
		cost, advice := parseNumber(text)
		switch {
		case !known && (text == "" || strings.HasPrefix(row.Cells[0], "#")):
		case name == "":
			return nil, row.Errorf("this row has a number, but no variable")
		case !known:
			return nil, row.Errorf("%s", spell.Unknown("variable", source.Clip(name), vars.Names()))
		case strings.Join(row.Cells[min(len(heading), len(row.Cells)):], "") != "":
			return nil, row.Errorf("this row has more cells than the heading; write a number with a point, or in quotes")
		case text == "":
		case cost == nil:
			return nil, row.Errorf("the %s of %q must be a number, not %q%s", title, name, source.Clip(text), advice)
		case costs[v] != nil && costs[v].Cmp(cost) != 0:
			return nil, row.Errorf("%q has two different values for %q", name, title)
		default:
			costs[v] = cost
		}
	}
	if len(costs) == 0 {
		return nil, file.Errorf(0, "no row holds a variable and its %s", title)
	}
	return costs, nil
}

func cell(row source.Row, column int) string {
	if column < len(row.Cells) {
		return row.Cells[column]
	}
	return ""
}

func lookup(vars *formula.Vars, name string) (formula.Var, bool) {
	if v, known := vars.Lookup(name); known {
		return v, true
	}
	return vars.Lookup(strings.TrimPrefix(name, "'")) // a spreadsheet's mark for text
}

// findColumn returns the heading, the title's place in it or -1, and the rows below.
// A sheet of just variables and numbers needs no heading.
func findColumn(rows []source.Row, title string, vars *formula.Vars) (heading []string, column int, below []source.Row) {
	isExact := func(cell string) bool { return cell == title }
	isAlike := func(cell string) bool {
		withoutUnit, _, _ := strings.Cut(cell, "(")
		return strings.EqualFold(strings.TrimSpace(withoutUnit), title)
	}
	for i, row := range rows {
		if column = slices.IndexFunc(row.Cells, isExact); column < 0 {
			column = slices.IndexFunc(row.Cells, isAlike)
		}
		_, isData := lookup(vars, row.Cells[0])
		if number, _ := parseNumber(cell(row, 1)); isData && number != nil && i == 0 && len(row.Cells) == 2 {
			return row.Cells, 1, rows
		}
		if column >= 0 && strings.Join(row.Cells, "") != row.Cells[column] || column > 0 {
			return row.Cells, column, rows[i+1:]
		}
	}
	return nil, -1, nil
}

// namesColumn returns the column with the most variables. One of row numbers could pass
// for it where variables have numbers, so a name counts for more, and so does a fitting title.
func namesColumn(heading []string, costs int, rows []source.Row, vars *formula.Vars) (best int) {
	highest := -1
	for column, title := range heading {
		score := 0
		if slices.Contains([]string{"name", "variable", "var", "feature", "event"}, strings.ToLower(title)) {
			score++
		}
		for _, row := range rows {
			if _, known := lookup(vars, cell(row, column)); known {
				score += 2
				if strings.Trim(cell(row, column), "0123456789") != "" {
					score += 2 * len(rows)
				}
			}
		}
		if column != costs && score > highest {
			best, highest = column, score
		}
	}
	return best
}

// grouped matches a number with marks between its thousands, and captures the first of those, and the decimal mark.
var grouped = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([,. '’])\d{3}(?:[,. '’]\d{3})*?(?:([,.])\d+)?$`)
})

// parseNumber also reads a currency's sign, a percentage, a decimal comma and marks between thousands.
// It returns nil for what is no number, with advice if it could be either of two.
func parseNumber(text string) (number *big.Rat, advice string) {
	text, percent := strings.CutSuffix(text, "%")
	text = strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Sc, r):
			return -1
		case r == '−':
			return '-'
		}
		return r
	}, text))
	if marks := grouped().FindStringSubmatch(text); marks != nil {
		switch alone := strings.Count(text, marks[1]) == 1 && marks[2] == ""; {
		case alone && marks[1] == ",":
			return nil, "; the comma could mark thousands or decimals, so drop it or write a point"
		case marks[1] == marks[2] && len(text)-strings.LastIndex(text, marks[2]) != len(",000"):
			return nil, ""
		case !alone || marks[1] != ".":
			text = strings.ReplaceAll(text, marks[1], "")
		}
	}
	number, ok := decimal.Parse(strings.ReplaceAll(text, ",", "."))
	if ok && percent {
		number.Quo(number, big.NewRat(100, 1))
	}
	return number, ""
}
