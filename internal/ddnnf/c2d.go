// Package ddnnf writes a grammar as a smooth d-DNNF, in the formats of knowledge compilers. The shown
// variables are numbered from 1, in their order. No format has a place for a multiplier, so one other
// than 1 comes last, as the comment that preprocessors write.
package ddnnf

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/rules"
)

// WriteC2D writes c2d's format, which dsharp has too.
func WriteC2D(w io.Writer, set *rules.Set) error {
	measure := nnfWriter{out: bufio.NewWriter(io.Discard)}
	measure.write(set)
	if _, err := fmt.Fprintf(w, "nnf %d %d %d\n", measure.nodes, measure.edges, len(set.Vars().Shown())); err != nil {
		return err
	}
	return WriteC2DNodes(w, set)
}

// WriteC2DNodes leaves out the header.
func WriteC2DNodes(w io.Writer, set *rules.Set) error {
	out := bufio.NewWriter(w)
	(&nnfWriter{out: out}).write(set)
	return finish(out, set.Vars())
}

func finish(out *bufio.Writer, vars *formula.Vars) error {
	if vars.Multiplied() {
		fmt.Fprintf(out, "c MUST MULTIPLY BY %s 0\n", vars.Multiplier().RatString())
	}
	return out.Flush()
}

// numbering returns the number of each literal.
func numbering(vars *formula.Vars) []int {
	numbers := make([]int, 2*vars.Len())
	for i, v := range vars.Shown() {
		numbers[v.Lit(true)], numbers[v.Lit(false)] = i+1, -i-1
	}
	return numbers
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
	numbers := numbering(set.Vars())
	literals := make([]int, len(numbers)) // a node's number plus one
	nonterminals := make([]int, set.Start()+1)
	nodeOf := func(symbol rules.Symbol) int {
		if !symbol.IsTerminal() {
			return nonterminals[symbol]
		}
		l := symbol.Lit()
		if literals[l] == 0 {
			literals[l] = 1 + n.node("L "+strconv.Itoa(numbers[l]))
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
	if n.nodes == 1 && len(set.Vars().Shown()) == 1 { // ProbLog drops the sign of a root that is a literal
		n.node("A 1", 0)
	}
}
