// Package bench reads circuits in the ISCAS .bench format.
package bench

import (
	"strings"
	"sync"
	"unicode"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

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

// statement is INPUT(a), OUTPUT(y), y = GATE(a, b), y = LUT 0x8 (a, b) or y = vdd.
type statement struct {
	Tokens []lexer.Token
	Gate   string `parser:"Name ( '=' ( @( 'vdd' | 'gnd' ) | ( @'LUT'"`
	Table  string `parser:"@Name"`
	Other  string `parser:"| @Name ) '(' Name ( ',' Name )* ')' ) | '(' Name ( ',' Name )* ')' )"`
}

const form = "a line of a circuit is INPUT(a), OUTPUT(y) or y = GATE(a, b)"

var statementParser = sync.OnceValue(func() *participle.Parser[statement] {
	return participle.MustBuild[statement](participle.Lexer(language()), participle.UseLookahead(0), participle.CaseInsensitive("Name"))
})

type reader struct {
	netlist.Netlist
	file      *source.File
	outputs   []netlist.Mention
	latched   []netlist.Term    // what the flip-flops read
	constants []netlist.Mention // operands called vdd or gnd
}

// Detect reports whether a file begins with a declaration or a gate.
func Detect(file *source.File) bool {
	if call := reading.FirstCall(file); strings.EqualFold(call, "input") || strings.EqualFold(call, "output") {
		return true
	}
	line, _, _ := strings.Cut(reading.Opening(file), "\n")
	line, _, hasOperands := strings.Cut(line, "(")
	signal, definition, _ := strings.Cut(line, "=")
	gate := strings.Fields(definition)
	switch {
	case len(strings.Fields(signal)) != 1 || strings.ContainsAny(signal[len(signal)-1:], "!<>") || len(gate) == 0:
		return false
	case !hasOperands:
		return len(gate) == 1 && isConstant(gate[0])
	}
	return reading.IsLetters(gate[0]) && (len(gate) == 1 || strings.EqualFold(gate[0], "LUT"))
}

// Read returns the outputs of a circuit.
func Read(file *source.File, options reading.Options) (*reading.Result, error) {
	r := &reader{file: file}
	assigns := false
	grammar := syntax.Grammar[statement]{Language: language(), Parser: statementParser(), Form: form,
		Ends: func(last *lexer.Token, count int) bool {
			const gatePlace = 3 // y = vdd
			assigns = count == 2 && syntax.IsMark(last, "=") || count > 2 && assigns
			return last.Type == syntax.Close || count == gatePlace && assigns && isConstant(last.Value)
		}}
	if err := syntax.ParseWindows(file, grammar, r.statement); err != nil {
		return nil, err
	}
	// ABC lets a circuit use its constants without defining them.
	for _, constant := range r.constants {
		if !r.Defines(constant.Name) {
			if err := r.define(constant, constant, "", nil); err != nil {
				return nil, err
			}
		}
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
	if statement.Gate == "" && statement.Other == "" {
		return r.declare(names[0].Mention, names[1:])
	}
	operands := names[2:]
	if statement.Table != "" {
		operands = operands[1:]
	}
	for _, operand := range operands {
		if isConstant(operand.Name) {
			r.constants = append(r.constants, operand.Mention)
		}
	}
	return r.define(names[0].Mention, names[1].Mention, statement.Table, operands)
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
