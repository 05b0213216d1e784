package cnf

import (
	"bufio"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/text/spell"
)

// WriteDIMACS writes c with the formula's variables named in comments and
// listed in "c p show", and with their weights and multiplier if they have any.
func (c *CNF) WriteDIMACS(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "p cnf %d %d\n", c.NumVars(), c.Len())
	for v := range formula.Var(c.vars.Len()) {
		if name := c.vars.Name(v); name != strconv.Itoa(int(v)+1) {
			fmt.Fprintf(out, "c %d %s\n", v+1, spell.InList(name))
		}
	}
	shown := c.vars.Shown()
	out.WriteString("c p show ")
	for _, v := range shown {
		writeLiteral(out, v.Lit(true))
	}
	out.WriteString("0\n")
	if c.vars.Weighted() {
		for _, v := range shown {
			for _, l := range []formula.Lit{v.Lit(true), v.Lit(false)} {
				fmt.Fprintf(out, "c p weight %d %s 0\n", l.DIMACS(), exactly(c.vars.Weight(l)))
			}
		}
	}
	if c.vars.Multiplied() {
		fmt.Fprintf(out, "c MUST MULTIPLY BY %s 0\n", c.vars.Multiplier().RatString())
	}
	for i := range c.Len() {
		for _, l := range c.Clause(i) {
			writeLiteral(out, l)
		}
		out.WriteString("0\n")
	}
	return out.Flush()
}

func writeLiteral(out *bufio.Writer, l formula.Lit) {
	out.Write(append(strconv.AppendInt(out.AvailableBuffer(), int64(l.DIMACS()), 10), ' '))
}

// exactly prefers a decimal, which more counters read than a fraction.
func exactly(weight *big.Rat) string {
	if digits, finite := weight.FloatPrec(); finite {
		return weight.FloatString(digits)
	}
	return weight.String()
}

// WriteText writes Formula in the text language, which has only the variables
// that it names. So each variable that is in no clause gets the clause x | -x.
func (c *CNF) WriteText(w io.Writer) error {
	occurs := make([]bool, c.NumVars())
	for _, l := range c.clauses.Items() {
		occurs[l.Var()] = true
	}
	var absent []formula.Var
	for v := range formula.Var(c.vars.Len()) {
		if !occurs[v] {
			absent = append(absent, v)
		}
	}
	return c.formulaWith(absent).WriteText(w)
}

// Formula returns c as a formula without weights. Helpers are called _1, _2
// and so on, with more underscores if a variable has such a name.
func (c *CNF) Formula() *formula.Formula { return c.formulaWith(nil) }

func (c *CNF) formulaWith(tautologies []formula.Var) *formula.Formula {
	names := make([]string, c.NumVars())
	longest := 0
	for v := range c.vars.Len() {
		names[v] = c.vars.Name(formula.Var(v))
		longest = max(longest, len(names[v])-len(strings.TrimLeft(names[v], "_")))
	}
	for i := range c.helpers {
		names[c.vars.Len()+i] = strings.Repeat("_", longest+1) + strconv.Itoa(i+1)
	}
	var b formula.Builder
	clauses := make([]formula.Ref, c.Len())
	var literals []formula.Ref
	for i := range clauses {
		literals = literals[:0]
		for _, l := range c.Clause(i) {
			literals = append(literals, l.Ref())
		}
		clauses[i] = b.Or(literals...)
	}
	for _, v := range tautologies {
		clauses = append(clauses, b.Or(v.Ref(), v.Ref().Not()))
	}
	return b.Build(formula.Named(names...), b.And(clauses...))
}
