package formula

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/cfsat/cfsat/internal/base/deep"
	"github.com/cfsat/cfsat/internal/text/spell"
)

// binding is how tightly a written operator holds its operands.
type binding int

const (
	bindsNothing binding = iota
	bindsIff
	bindsOr
	bindsXor
	bindsAnd
	bindsComparison
	bindsNot
)

// WriteText writes f on one line in the text language, with its occurrences in
// the same order. It fails if shared gates would make the text too large.
func (f *Formula) WriteText(w io.Writer) error {
	if err := f.checkUnfolding(); err != nil {
		return err
	}
	p := printer{f, bufio.NewWriter(w)}
	p.print(f.root, bindsNothing, 0)
	p.out.WriteByte('\n')
	return p.out.Flush()
}

// String returns f in the text language, or says why it cannot.
func (f *Formula) String() string {
	var text strings.Builder
	if err := f.WriteText(&text); err != nil {
		return "<" + err.Error() + ">"
	}
	return strings.TrimSuffix(text.String(), "\n")
}

type printer struct {
	*Formula
	out *bufio.Writer
}

// print writes r as an operand of something that binds as tightly as outer.
func (p printer) print(r Ref, outer binding, depth int) {
	switch {
	case depth > deep.Limit:
		deep.Do(func() { p.print(r, outer, 0) })
	case r == True || r == False:
		fmt.Fprint(p.out, r == True)
	case r.IsLit():
		if r.Negated() {
			p.out.WriteByte('-')
		}
		p.out.WriteString(spell.InFormula(p.vars.Name(r.Lit().Var())))
	case r.Negated() && p.Op(r) == Xor && len(p.Operands(r)) == 2:
		p.join(r, " <-> ", "", bindsIff, outer, depth)
	case r.Negated():
		p.out.WriteByte('-')
		p.print(r.Not(), bindsNot, depth+1)
	case p.Op(r) == And:
		p.join(r, " & ", "", bindsAnd, outer, depth)
	case p.Op(r) == Or:
		p.join(r, " | ", "", bindsOr, outer, depth)
	case p.Op(r) == Xor:
		p.join(r, " ^ ", "", bindsXor, outer, depth)
	default:
		p.join(r, " + ", p.comparison(r), bindsComparison, outer, depth)
	}
}

func (p printer) join(r Ref, separator, ending string, inner, outer binding, depth int) {
	if inner <= outer {
		p.out.WriteByte('(')
	}
	for i, operand := range p.Operands(r) {
		if i > 0 {
			p.out.WriteString(separator)
		}
		p.print(operand, inner, depth+1)
	}
	p.out.WriteString(ending)
	if inner <= outer {
		p.out.WriteByte(')')
	}
}

func (p printer) comparison(r Ref) string {
	switch least, most := p.Bounds(r); {
	case least == most:
		return fmt.Sprint(" = ", least)
	case least == 0:
		return fmt.Sprint(" <= ", most)
	case most == len(p.Operands(r)):
		return fmt.Sprint(" >= ", least)
	default:
		return fmt.Sprint(" >= ", least, " <= ", most)
	}
}
