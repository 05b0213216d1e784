package grammar

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/rules"
)

// WriteNNF writes g as a smooth d-DNNF in c2d's format. The shown variables are
// numbered from 1, in their order. The format has no place for a multiplier, so
// one other than 1 follows the root as the comment that preprocessors write.
func (g *Grammar) WriteNNF(w io.Writer) error {
	out := bufio.NewWriter(w)
	measure := nnfWriter{out: bufio.NewWriter(io.Discard)}
	measure.write(g.set())
	fmt.Fprintf(out, "nnf %d %d %d\n", measure.nodes, measure.edges, len(g.Vars().Shown()))
	(&nnfWriter{out: out}).write(g.set())
	if g.Vars().Multiplied() {
		fmt.Fprintf(out, "c MUST MULTIPLY BY %s 0\n", g.Vars().Multiplier().RatString())
	}
	return out.Flush()
}

type nnfWriter struct {
	out          *bufio.Writer
	nodes, edges int
}

// node writes a line and returns its number.
func (n *nnfWriter) node(start string, children ...int) int {
	n.out.WriteString(start)
	for _, child := range children {
		n.out.Write(strconv.AppendInt(append(n.out.AvailableBuffer(), ' '), int64(child), 10))
	}
	n.out.WriteByte('\n')
	n.nodes++
	n.edges += len(children)
	return n.nodes - 1
}

func (n *nnfWriter) write(set *rules.Set) {
	if set.NumRules() == 0 {
		n.node("O 0 0")
		return
	}
	numbers := make([]formula.Var, set.Vars().Len())
	for number, v := range set.Vars().Shown() {
		numbers[v] = formula.Var(number)
	}
	literals := make([]int, 2*len(numbers)) // a node's number plus one
	nonterminals := make([]int, set.Start()+1)
	nodeOf := func(symbol rules.Symbol) int {
		if !symbol.IsTerminal() {
			return nonterminals[symbol]
		}
		l := symbol.Lit()
		if literals[l] == 0 {
			literals[l] = 1 + n.node("L "+strconv.Itoa(numbers[l.Var()].Lit(!l.Negated()).DIMACS()))
		}
		return literals[l] - 1
	}
	var children []int
	for head := range nonterminals {
		first, end := set.Rules(rules.Symbol(head))
		for rule := first; rule < end; rule++ {
			children = children[:0]
			for _, symbol := range set.Body(rule) {
				children = append(children, nodeOf(symbol))
			}
			if len(children) != 1 {
				children = append(children[:0], n.node("A "+strconv.Itoa(len(children)), children...))
			}
			if rule > first { // c2d's disjunctions have two children
				children[0] = n.node("O 0 2", nonterminals[head], children[0])
			}
			nonterminals[head] = children[0]
		}
	}
}
