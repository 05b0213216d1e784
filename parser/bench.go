package parser

import (
	"strings"
	"sync"
	"unicode"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
)

var benchLanguage = sync.OnceValue(func() *language {
	inName := func(r rune) bool {
		return unicode.IsGraphic(r) && !unicode.IsSpace(r) && !strings.ContainsRune("(),=#", r)
	}
	return (&language{
		symbols:       map[lexer.TokenType]string{tokenOpen: "(", tokenClose: ")", tokenMark: ", ="},
		lineComments:  []string{"#"},
		startsName:    inName,
		continuesName: inName,
	}).prepare()
})

// benchStatement is INPUT(a), OUTPUT(y) or y = GATE(a, b).
type benchStatement struct {
	Tokens []lexer.Token
	Gate   string `parser:"Name ( '=' @Name )? '(' Name ( ',' Name )* ')'"`
}

const benchForm = "a line of a circuit is INPUT(a), OUTPUT(y) or y = GATE(a, b)"

var benchGrammar = sync.OnceValue(func() *participle.Parser[benchStatement] {
	return participle.MustBuild[benchStatement](participle.Lexer(benchLanguage()))
})

var benchGates = map[string]struct {
	op             formula.Op
	negated, unary bool
}{
	"AND": {op: formula.And}, "NAND": {op: formula.And, negated: true},
	"OR": {op: formula.Or}, "NOR": {op: formula.Or, negated: true},
	"XOR": {op: formula.Xor}, "XNOR": {op: formula.Xor, negated: true},
	"NOT": {negated: true, unary: true}, "BUF": {unary: true}, "BUFF": {unary: true}, "DFF": {unary: true},
}

type benchReader struct {
	netlist
	outputs []mention
	latched []term // what the flip-flops read
}

func parseBench(file *source.File, chosen string) (*Document, error) {
	r := &benchReader{netlist: netlist{file: file}}
	tokens := &window{scanner: &scanner{language: benchLanguage(), file: file},
		ends: func(last *lexer.Token, _ int) bool { return last.Type == tokenClose }}
	if err := parseWindows(tokens, benchGrammar(), benchForm, r.statement); err != nil {
		return nil, err
	}
	if err := r.link(); err != nil {
		return nil, err
	}
	for i := range r.latched {
		if _, err := r.build(&r.latched[i], 0); err != nil {
			return nil, err
		}
	}
	return r.document(formula.Named(r.inputs...), r.outputs, chosen)
}

func (r *benchReader) statement(statement *benchStatement) error {
	var names []term
	for _, token := range statement.Tokens {
		if token.Type == tokenName {
			names = append(names, term{mention: mention{token.Value, token.Pos.Offset}})
		}
	}
	if statement.Gate == "" {
		return r.declare(names[0].mention, names[1:])
	}
	target, kind, operands := names[0].mention, names[1].mention, names[2:]
	gate, known := benchGates[strings.ToUpper(kind.name)]
	switch {
	case !known:
		return r.file.Errorf(kind.offset, "unknown gate %q; the gates are AND, OR, NAND, NOR, XOR, XNOR, NOT, BUF, BUFF and DFF", kind.name)
	case gate.unary && len(operands) > 1:
		return r.file.Errorf(kind.offset, "%s takes one operand, not %d", kind.name, len(operands))
	case strings.EqualFold(kind.name, "DFF"):
		r.latched = append(r.latched, operands[0])
		_, err := r.addInput(target)
		return err
	}
	return r.add(&signal{mention: target, definition: term{gate: gateOf(gate.op, gate.negated), operands: operands}})
}

func (r *benchReader) declare(keyword mention, names []term) error {
	for _, name := range names {
		switch strings.ToUpper(keyword.name) {
		case "INPUT":
			if _, err := r.addInput(name.mention); err != nil {
				return err
			}
		case "OUTPUT":
			r.outputs = append(r.outputs, name.mention)
		default:
			return r.file.Errorf(keyword.offset, "unexpected %q; %s", keyword.name, benchForm)
		}
	}
	return nil
}
