package blif

import (
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/netlist"
)

// table returns the gate of a .names, whose rows list either where it is 1 or where it is 0.
func table(s *statement) (netlist.Gate, error) {
	inputs, negated := len(s.words)-1, false
	cubes := make([]string, len(s.rows))
	for i, row := range s.rows {
		var cells strings.Builder // a long row may be cut by a backslash
		for _, word := range row[:len(row)-1] {
			cells.WriteString(word.Name)
		}
		cube, value := cells.String(), row[len(row)-1].Name
		switch {
		case len(cube) != inputs || strings.Trim(cube, "01-") != "" || value != "0" && value != "1":
			return nil, row[0].Errorf("a row of %q has 0, 1 or - for each of its %d inputs, and then its value, 0 or 1", source.Clip(s.words[inputs].Name), inputs)
		case i > 0 && negated != (value == "0"):
			return nil, row[0].Errorf("the rows of a table must all have the same value")
		}
		cubes[i], negated = cube, value == "0"
	}
	if odd, isParity := parityOf(cubes, inputs); isParity {
		return netlist.GateOf(formula.Xor, odd == negated), nil
	}
	return func(b *formula.Builder, operands []formula.Ref) formula.Ref {
		terms := make([]formula.Ref, len(cubes))
		for i, cube := range cubes {
			var literals []formula.Ref
			for j, cell := range cube {
				if cell != '-' {
					literals = append(literals, operands[j].NotIf(cell == '0'))
				}
			}
			terms[i] = b.And(literals...)
		}
		return b.Or(terms...).NotIf(negated)
	}, nil
}

// parityOf finds an xor, which the engines do better with than with its rows.
func parityOf(cubes []string, inputs int) (odd, isParity bool) {
	if inputs < 2 || len(cubes) != 1<<min(inputs-1, 30) {
		return false, false
	}
	isOdd := func(cube string) bool { return strings.Count(cube, "1")%2 == 1 }
	seen := map[string]bool{}
	for _, cube := range cubes {
		if seen[cube] || strings.Contains(cube, "-") || isOdd(cube) != isOdd(cubes[0]) {
			return false, false
		}
		seen[cube] = true
	}
	return isOdd(cubes[0]), true
}
