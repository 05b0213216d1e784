package syntax

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/formula"
)

// function is a connective as sympy and Z3 call it.
type function struct {
	name    string
	arity   int // or 0 for any
	op      formula.Op
	negated bool
	build   func(e *Expression, arguments []formula.Ref) formula.Ref // in place of op
}

// functions begins with the one of a plain bracket.
var functions = []function{
	{},
	{name: "And", op: formula.And},
	{name: "Or", op: formula.Or},
	{name: "Xor", op: formula.Xor},
	{name: "Nand", op: formula.And, negated: true},
	{name: "Nor", op: formula.Or, negated: true},
	{name: "Xnor", op: formula.Xor, negated: true},
	{name: "Iff", arity: 2, op: formula.Xor, negated: true},
	{name: "Implies", arity: 2, build: (*Expression).implies},
	{name: "Equivalent", build: (*Expression).allEqual},
	{name: "ITE", arity: 3, build: (*Expression).choice},
	{name: "If", arity: 3, build: (*Expression).choice},
}

func (e *Expression) implies(a []formula.Ref) formula.Ref { return e.Builder.Implies(a[0], a[1]) }

func (e *Expression) choice(a []formula.Ref) formula.Ref {
	e.Repeats = true
	return e.Builder.Or(e.Builder.And(a[0], a[1]), e.Builder.And(a[0].Not(), a[2]))
}

func (e *Expression) allEqual(a []formula.Ref) formula.Ref {
	if len(a) == 2 {
		return e.Builder.Iff(a[0], a[1])
	}
	return e.Builder.Between(1, len(a)-1, a...).Not()
}

func (e *Expression) shiftFunction(token *lexer.Token) error {
	i := slices.IndexFunc(functions, func(f function) bool { return strings.EqualFold(f.name, token.Value) })
	if i < 0 {
		names := []string{"Not"}
		for _, f := range functions[1:] {
			names = append(names, f.name)
		}
		return e.File.Errorf(token.Pos.Offset, "%s is no function; put an operator before the bracket, or use one of %s", Describe(token), strings.Join(names, ", "))
	}
	e.called = uint8(i)
	return nil
}

// endsInComma reports whether the last token was a comma between arguments.
func (e *Expression) endsInComma() bool {
	top := e.top()
	return top != nil && top.function != 0 && top.arity > 1 && !e.waiting.written
}

// call replaces the arguments of a closed bracket by its function's value.
func (e *Expression) call(bracket operator) error {
	f := &functions[bracket.function]
	arguments := e.popOperands(bracket.arity)
	switch {
	case f.arity != 0 && f.arity != len(arguments):
		return e.File.Errorf(int(bracket.offset), "%s takes %d arguments, not %d", f.name, f.arity, len(arguments))
	case f.build != nil:
		e.operands = append(e.operands, f.build(e, arguments))
	default:
		e.operands = append(e.operands, e.Builder.Gate(f.op, arguments...).NotIf(f.negated))
	}
	return nil
}
