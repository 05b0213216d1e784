package ddnnf

import (
	"bufio"
	"io"
	"strconv"

	"github.com/cfsat/cfsat/internal/meaning/rules"
)

// D4 is d4's format: nodes, of which the first is the root, and edges that carry literals.
type D4 struct {
	// FreeLists gives each edge of a disjunction a second list, of the variables that it
	// leaves free, as aspmc's d4 does under -smooth. In a smooth circuit it is empty.
	FreeLists bool
}

// Write numbers the nodes as they come, puts literals only below disjunctions, and finishes
// a node before any edge leads to it, since some readers evaluate as they go.
func (d D4) Write(w io.Writer, set *rules.Set) error {
	out := bufio.NewWriter(w)
	if set.NumRules() == 0 {
		out.WriteString("f 1 0\n")
		return finish(out, set.Vars())
	}
	count, line := 0, []int(nil)
	declare := func(kind string) int {
		count++
		writeNumbers(out, kind+" ", count)
		return count
	}
	root, truth := declare("o"), declare("t")
	numbers, nodes := numbering(set.Vars()), make([]int, set.Start()+1)
	var children []int
	for head := range nodes {
		if nodes[head] = root; head < len(nodes)-1 {
			nodes[head] = declare("o")
		}
		for rule, end := set.Rules(rules.Symbol(head)); rule < end; rule++ {
			line, children = append(line[:0], nodes[head], truth), children[:0]
			for _, symbol := range set.Body(rule) {
				if symbol.IsTerminal() {
					line = append(line, numbers[symbol.Lit()])
				} else {
					line[1], children = nodes[symbol], append(children, nodes[symbol])
				}
			}
			if len(children) > 1 {
				line[1] = declare("a")
				for _, child := range children {
					writeNumbers(out, "", line[1], child)
				}
			}
			if d.FreeLists {
				line = append(line, 0)
			}
			writeNumbers(out, "", line...)
		}
	}
	return finish(out, set.Vars())
}

func writeNumbers(out *bufio.Writer, start string, numbers ...int) {
	text := append(out.AvailableBuffer(), start...)
	for _, number := range numbers {
		text = append(strconv.AppendInt(text, int64(number), 10), ' ')
	}
	out.Write(append(text, "0\n"...))
}
