// Package bench reads circuits in the ISCAS .bench format.
package bench

import (
	"strings"
	"sync"
	"unicode"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/netlist"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/syntax"
)

var language = sync.OnceValue(func() *syntax.Language {
	inName := func(r rune) bool {
		return unicode.IsGraphic(r) && !unicode.IsSpace(r) && !strings.ContainsRune("(),=#", r)
	}
	return (&syntax.Language{
		Spellings:     map[lexer.TokenType]string{syntax.Open: "(", syntax.Close: ")", syntax.Mark: ", ="},
		LineComments:  []string{"#"},
		StartsName:    inName,
		ContinuesName: inName,
	}).Prepare()
})

// statement is INPUT(a), OUTPUT(y) or y = GATE(a, b).
type statement struct {
	Tokens []lexer.Token
	Gate   string `parser:"Name ( '=' @Name )? '(' Name ( ',' Name )* ')'"`
}

const form = "a line of a circuit is INPUT(a), OUTPUT(y) or y = GATE(a, b)"

var statementParser = sync.OnceValue(func() *participle.Parser[statement] {
	return participle.MustBuild[statement](participle.Lexer(language()))
})

var gates = map[string]struct {
	op             formula.Op
	negated, unary bool
}{
	"AND": {op: formula.And}, "NAND": {op: formula.And, negated: true},
	"OR": {op: formula.Or}, "NOR": {op: formula.Or, negated: true},
	"XOR": {op: formula.Xor}, "XNOR": {op: formula.Xor, negated: true},
	"NOT": {negated: true, unary: true}, "BUF": {unary: true}, "BUFF": {unary: true}, "DFF": {unary: true},
}

type reader struct {
	netlist.Netlist
	file    *source.File
	outputs []netlist.Mention
	latched []netlist.Term // what the flip-flops read
}

// Detect reports whether a file begins with a declaration or a gate.
func Detect(file *source.File) bool {
	call := reading.FirstCall(file)
	signal, gate, assigns := strings.Cut(call, "=")
	return strings.EqualFold(call, "input") || strings.EqualFold(call, "output") ||
		assigns && len(strings.Fields(signal)) == 1 && isWord(strings.TrimSpace(gate))
}

func isWord(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return !unicode.IsLetter(r) })
}

// Read returns the outputs of a circuit.
func Read(file *source.File, options reading.Options) (*reading.Result, error) {
	r := &reader{file: file}
	grammar := syntax.Grammar[statement]{Language: language(), Parser: statementParser(), Form: form,
		Ends: func(last *lexer.Token, _ int) bool { return last.Type == syntax.Close }}
	if err := syntax.ParseWindows(file, grammar, r.statement); err != nil {
		return nil, err
	}
	if err := r.Link(r.latched...); err != nil {
		return nil, err
	}
	return r.Result(file, r.Inputs(), r.outputs, options.Signal)
}

func (r *reader) statement(statement *statement) error {
	var names []netlist.Term
	for _, token := range statement.Tokens {
		if token.Type == syntax.Name {
			names = append(names, netlist.Term{Mention: netlist.Mention{Name: token.Value, Place: r.file.At(token.Pos.Offset)}})
		}
	}
	if statement.Gate == "" {
		return r.declare(names[0].Mention, names[1:])
	}
	target, kind, operands := names[0].Mention, names[1].Mention, names[2:]
	gate, known := gates[strings.ToUpper(kind.Name)]
	switch {
	case !known:
		return kind.Errorf("unknown gate %q; the gates are AND, OR, NAND, NOR, XOR, XNOR, NOT, BUF, BUFF and DFF", kind.Name)
	case gate.unary && len(operands) > 1:
		return kind.Errorf("%s takes one operand, not %d", kind.Name, len(operands))
	case strings.EqualFold(kind.Name, "DFF"):
		r.latched = append(r.latched, operands[0])
		_, err := r.AddInput(target)
		return err
	}
	return r.Define(target, netlist.Term{Gate: netlist.GateOf(gate.op, gate.negated), Operands: operands})
}

func (r *reader) declare(keyword netlist.Mention, names []netlist.Term) error {
	for _, name := range names {
		switch strings.ToUpper(keyword.Name) {
		case "INPUT":
			if _, err := r.AddInput(name.Mention); err != nil {
				return err
			}
		case "OUTPUT":
			r.outputs = append(r.outputs, name.Mention)
		default:
			return keyword.Errorf("unexpected %q; %s", keyword.Name, form)
		}
	}
	return nil
}
