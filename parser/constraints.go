package parser

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/reading"
)

// wholeConstraints returns those of an input that is no list of rules.
func wholeConstraints(result *reading.Result, file *source.File) (constraints []reading.Constraint) {
	whole := file.At(wholeFile)
	for _, output := range result.Outputs {
		constraints = append(constraints, reading.Constraint{Root: output.Formula.Root(), At: whole, Text: fmt.Sprintf("%s is true", output.Name)})
	}
	if constraints == nil {
		return []reading.Constraint{{Root: result.Formula.Root(), At: whole, Text: "the whole formula"}}
	}
	return constraints
}

// wholeFile is the offset of a constraint that has no line.
const wholeFile = -1

// locate sorts constraints by place, and finds their lines in one pass over each file.
func locate(constraints []reading.Constraint) []detail.Constraint {
	rank := map[*source.File]int{}
	for _, c := range constraints {
		if _, seen := rank[c.At.File]; !seen {
			rank[c.At.File] = len(rank)
		}
	}
	slices.SortStableFunc(constraints, func(a, b reading.Constraint) int {
		if a.At.File == b.At.File {
			return cmp.Compare(a.At.Offset, b.At.Offset)
		}
		return cmp.Compare(rank[a.At.File], rank[b.At.File])
	})
	located := make([]detail.Constraint, len(constraints))
	var last source.Place
	line := 0
	for i, c := range constraints {
		located[i] = detail.Constraint{Root: c.Root, InTree: c.InTree, Place: detail.Place{File: c.At.File.Name, Text: onOneLine(c.Text)}}
		if c.At.Offset == wholeFile {
			continue
		}
		if c.At.File != last.File {
			last, line = c.At.File.At(0), 1
		}
		line += strings.Count(c.At.File.Text[last.Offset:c.At.Offset], "\n")
		located[i].Line, last = line, c.At
	}
	return located
}

func onOneLine(text string) string {
	if strings.ContainsAny(text, "\n\t") {
		return strings.Join(strings.Fields(text), " ")
	}
	return strings.TrimSpace(text)
}
