package parser

import (
	"slices"
	"strings"

	"github.com/cfsat/cfsat/parser/internal/reading"
)

// heading is a sheet's row of titles, of which just one is that of the probabilities.
type heading struct {
	titles []string
	column int
}

// headingOf returns nil for a row that does not tell where the probabilities are.
func headingOf(row []string) *heading {
	isProbability := func(title string) bool {
		title = strings.ReplaceAll(strings.TrimRight(title, " .([%])"), "_", " ")
		return slices.Contains([]string{"p", "prob", "probability", "failure probability", "probability of failure", "weight"}, title)
	}
	h := new(heading)
	for _, title := range row {
		h.titles = append(h.titles, strings.ToLower(title))
	}
	h.column = slices.IndexFunc(h.titles, isProbability)
	if h.column < 0 || slices.ContainsFunc(h.titles[h.column+1:], isProbability) || len(filled(row)) < 2 {
		return nil
	}
	return h
}

func filled(cells []string) []string {
	return slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" })
}

// pick returns the name and the probability of a row, or false if the heading does not fit it.
func (h *heading) pick(row []string, isVariable func(string) bool) (name, value string, fits bool) {
	if h == nil {
		return "", "", false
	}
	holdsName := func() bool {
		return h.column < len(row) && isVariable(row[h.column]) && !reading.IsDigits(row[h.column])
	}
	if len(row) == len(h.titles)+1 && holdsName() && h.column > 0 { // R gives its row numbers no title
		row = row[1:]
	}
	if h.column >= len(row) || holdsName() || len(filled(row[min(len(row), len(h.titles)):])) > 0 {
		return "", "", false
	}
	others := slices.Concat(row[:h.column], row[h.column+1:])
	numbersRows := h.column > 1 && slices.Contains([]string{"", "id", "index", "no", "no.", "nr", "#", "row"}, h.titles[0])
	if numbersRows && reading.IsDigits(others[0]) && (isVariable(others[1]) || !isVariable(others[0])) {
		others = others[1:]
	}
	if value = row[h.column]; strings.Contains(h.titles[h.column], "%") && value != "" && !strings.HasSuffix(value, "%") {
		value += "%"
	}
	return append(filled(others), "")[0], value, true
}
