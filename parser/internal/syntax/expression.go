package syntax

import (
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/sum"
)

const maxNesting = 1_000_000

// Expression builds formulas from tokens by operator precedence. It keeps its
// own stacks, so nesting costs no recursion and it can stop between any two tokens.
type Expression struct {
	File     *source.File
	Language *Language
	Builder  formula.Builder
	Places   []int32 // the offset of each occurrence
	Repeats  bool    // a subformula was used twice, so Places is of no use
	Sums     sum.Budget
	table    nameTable

	operands  []formula.Ref
	operators []operator
	brackets  int
	waiting   prefix // of the next operand
	latest    prefix // of the last one
	expects   expectation

	sums    []openSum   // one for each Plus among the operators
	pending lexer.Token // the comparison, number or "*" that waits for what follows it
	called  uint8       // the function that waits for its bracket
}

// prefix is the nots before an operand.
type prefix struct {
	written  bool // there is one
	negates  bool // there is an odd number of them
	pythonic bool // one is Python's, which binds less tightly than >>
}

type expectation uint8

const (
	expectsOperand expectation = iota
	expectsOperator
	expectsBound // after a comparison
	expectsEndOfComparison
	expectsFactor      // after "a *"
	expectsUseOfNumber // a "*" or a comparison, after a number that begins a term or a sum
)

// operator is an open bracket, or a binary operator that waits for its last operand.
type operator struct {
	kind     lexer.TokenType
	offset   int32 // of its last use
	arity    int32
	prefix   prefix // of a bracket
	function uint8  // of a bracket: an index into functions, or 0
}

// Production is what participle keeps of a parsed formula.
type Production interface{ Negated() bool }

// Complete reports whether the tokens so far are a whole formula.
func (e *Expression) Complete() bool {
	return e.brackets == 0 && (e.expects == expectsOperator || e.expects == expectsEndOfComparison)
}

// StartsOperand reports whether a formula can begin with such a token.
func StartsOperand(kind lexer.TokenType) bool {
	return kind == Open || kind == Not || Function <= kind && kind <= False
}

// Shift takes the next token.
func (e *Expression) Shift(token *lexer.Token) error {
	switch e.expects {
	case expectsOperand:
		return e.shiftOperand(token)
	case expectsBound:
		return e.shiftBound(token)
	case expectsFactor:
		return e.shiftFactor(token)
	case expectsUseOfNumber:
		return e.shiftUseOfNumber(token)
	}
	return e.shiftOperator(token)
}

func (e *Expression) shiftOperand(token *lexer.Token) error {
	switch token.Type {
	case Not:
		e.waiting = prefix{true, !e.waiting.negates, e.waiting.pythonic || token.Value == "not"}
	case Function:
		return e.shiftFunction(token)
	case Open:
		if e.brackets++; e.brackets > maxNesting {
			return e.File.Errorf(token.Pos.Offset, "brackets nest deeper than the limit of %d", maxNesting)
		}
		e.operators = append(e.operators, operator{kind: Open, offset: int32(token.Pos.Offset), arity: 1, prefix: e.waiting, function: e.called})
		e.waiting, e.called = prefix{}, 0
	case Name, Quoted:
		e.Places = append(e.Places, int32(token.Pos.Offset))
		e.Push(e.table.intern(token.Value).Ref())
	case True, False:
		e.Push(formula.True.NotIf(token.Type == False))
	case Number:
		return e.shiftNumber(token)
	default:
		if token.Type == Close && e.endsInComma() {
			e.top().arity--
			e.expects = expectsOperator
			return e.closeBracket(token)
		}
		return e.Language.fault(e.File, token.Pos.Offset, `expected a variable or "(", found `+Describe(token))
	}
	return nil
}

// Push takes an operand whose meaning the caller knows. It requires BeforeOperand.
func (e *Expression) Push(operand formula.Ref) {
	e.operands = append(e.operands, operand.NotIf(e.waiting.negates))
	e.latest, e.waiting, e.expects = e.waiting, prefix{}, expectsOperator
}

func (e *Expression) shiftOperator(token *lexer.Token) error {
	kind := token.Type
	switch {
	case kind == Compare:
		e.pending, e.expects = *token, expectsBound
		return nil
	case e.expects == expectsEndOfComparison:
		if kind == Plus || kind == Times {
			return e.File.Errorf(token.Pos.Offset, "only a number can stand on the right of a comparison")
		}
		if err := e.reduce(); err != nil {
			return err
		}
		e.expects = expectsOperator
	}
	switch {
	case Iff <= kind && kind < Plus:
		return e.shiftConnective(kind, token.Pos.Offset)
	case kind == Close:
		return e.closeBracket(token)
	case kind == Plus:
		return e.shiftPlus(token)
	case kind == Times:
		e.pending, e.expects = *token, expectsFactor
		return nil
	case IsMark(token, ",") && e.brackets > 0 && e.bracket().function != 0:
		e.expects = expectsOperand
		e.bracket().arity++
		return e.reduceToBracket()
	case e.brackets > 0 && !StartsOperand(kind) && !IsMark(token, ","):
		return e.File.Errorf(int(e.bracket().offset), `this "(" is never closed`)
	}
	cause := "expected an operator before " + Describe(token)
	if e.brackets > 0 {
		if open := e.File.Errorf(int(e.bracket().offset), ""); open.Line <= token.Pos.Line {
			cause += fmt.Sprintf(`, or a ")" for the "(" of line %d`, open.Line)
		}
	}
	return e.Language.fault(e.File, token.Pos.Offset, cause)
}

func (e *Expression) shiftConnective(kind lexer.TokenType, offset int) error {
	if err := e.checkNeighbours(kind, offset); err != nil {
		return err
	}
	e.expects = expectsOperand
	for top := e.top(); top != nil; top = e.top() {
		if top.kind == kind && (kind == And || kind == Or || kind == Xor) {
			top.arity, top.offset = top.arity+1, int32(offset)
			return nil
		}
		if precedence(top.kind) < precedence(kind) || top.kind == Implies && kind == Implies && !e.Language.ImpliesToLeft {
			break
		}
		if err := e.reduce(); err != nil {
			return err
		}
	}
	e.operators = append(e.operators, operator{kind: kind, offset: int32(offset), arity: 2})
	return nil
}

// checkNeighbours refuses ==, != and >> where Python, C and logic group them differently.
func (e *Expression) checkNeighbours(kind lexer.TokenType, offset int) error {
	if kind == Shifts && e.latest.pythonic {
		return e.File.Errorf(offset, "it is unclear how far the not before this reaches; write (not a) >> b or not (a >> b)")
	}
	disputed := func(kind lexer.TokenType) bool { return Same <= kind && kind <= Shifts }
	last := e.top()
	if last == nil || last.kind == Open || !disputed(kind) && !disputed(last.kind) {
		return nil
	}
	first, second := e.tokenAt(int(last.offset)).Value, e.tokenAt(offset).Value
	isLogical := func(text string) bool {
		return slices.Contains([]string{"and", "or", "&&", "||"}, strings.ToLower(text))
	}
	if kind != Shifts && last.kind != Shifts && (isLogical(first) || isLogical(second)) {
		return nil
	}
	return e.File.Errorf(offset, "languages group %[1]s and %[2]s differently, so add brackets: (a %[1]s b) %[2]s c or a %[1]s (b %[2]s c)", first, second)
}

// tokenAt returns the first token from an offset on.
func (e *Expression) tokenAt(offset int) lexer.Token {
	for token := range e.Language.From(e.File, offset) {
		return token
	}
	return lexer.EOFToken(lexer.Position{})
}

// top returns the innermost operator, or nil.
func (e *Expression) top() *operator {
	if len(e.operators) == 0 {
		return nil
	}
	return &e.operators[len(e.operators)-1]
}

// bracket returns the innermost open bracket.
func (e *Expression) bracket() *operator {
	i := len(e.operators) - 1
	for e.operators[i].kind != Open {
		i--
	}
	return &e.operators[i]
}

// precedence ranks TPTP's extra connectives with their nearest relatives.
func precedence(kind lexer.TokenType) lexer.TokenType {
	switch kind {
	case Differs:
		return Iff
	case ImpliedBy:
		return Implies
	case Nor:
		return Or
	case Nand:
		return And
	}
	return kind
}

func (e *Expression) closeBracket(token *lexer.Token) error {
	if e.brackets == 0 {
		return e.File.Errorf(token.Pos.Offset, "this \")\" closes nothing")
	}
	if err := e.reduceToBracket(); err != nil {
		return err
	}
	bracket := e.popOperator()
	if bracket.function != 0 {
		if err := e.call(bracket); err != nil {
			return err
		}
	}
	inside := &e.operands[len(e.operands)-1]
	*inside, e.latest = inside.NotIf(bracket.prefix.negates), bracket.prefix
	e.brackets--
	return nil
}

func (e *Expression) reduceToBracket() error {
	for e.top().kind != Open {
		if err := e.reduce(); err != nil {
			return err
		}
	}
	return nil
}

func (e *Expression) popOperator() operator {
	top := e.operators[len(e.operators)-1]
	e.operators = e.operators[:len(e.operators)-1]
	return top
}

func (e *Expression) popOperands(count int32) []formula.Ref {
	rest := len(e.operands) - int(count)
	popped := e.operands[rest:]
	e.operands = e.operands[:rest]
	return popped
}

func (e *Expression) reduce() error {
	top := e.popOperator()
	operands := e.popOperands(top.arity)
	var result formula.Ref
	switch top.kind {
	case And, Nand:
		result = e.Builder.And(operands...).NotIf(top.kind == Nand)
	case Or, Nor:
		result = e.Builder.Or(operands...).NotIf(top.kind == Nor)
	case Xor, Differs, Unequal, Iff, Same:
		result = e.Builder.Xor(operands...).NotIf(top.kind == Iff || top.kind == Same)
	case Shifts:
		forward := e.File.Text[top.offset] == '>'
		result = e.Builder.Or(operands[0].NotIf(forward), operands[1].NotIf(!forward))
	case Implies:
		result = e.Builder.Implies(operands[0], operands[1])
	case ImpliedBy:
		result = e.Builder.Or(operands[0], operands[1].Not())
	default:
		return e.endSum(top, operands)
	}
	e.operands = append(e.operands, result)
	return nil
}

// Finish returns the formula that ends before the given token, and starts the next.
func (e *Expression) Finish(next *lexer.Token) (formula.Ref, error) {
	if !e.Complete() {
		return 0, e.Shift(next)
	}
	for len(e.operators) > 0 {
		if err := e.reduce(); err != nil {
			return 0, err
		}
	}
	e.expects = expectsOperand
	return e.popOperands(1)[0], nil
}

// Vars returns the variables named so far.
func (e *Expression) Vars() *formula.Vars { return formula.Named(e.table.names...) }

// InBrackets reports whether a bracket is open.
func (e *Expression) InBrackets() bool { return e.brackets > 0 }

// AfterOperand reports whether an operator could come next.
func (e *Expression) AfterOperand() bool { return e.expects == expectsOperator }

// Declare makes a name a variable, whether it occurs or not.
func (e *Expression) Declare(name string) { e.table.intern(name) }

// BeforeOperand reports whether an operand must come next.
func (e *Expression) BeforeOperand() bool {
	return !e.AfterOperand() && e.expects != expectsEndOfComparison
}
