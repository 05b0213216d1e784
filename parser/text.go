package parser

import (
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/spell"
)

var textLanguage = sync.OnceValue(func() *language {
	return (&language{
		symbols: map[lexer.TokenType]string{
			tokenOpen: "(", tokenClose: ")", tokenMark: ";",
			tokenTrue: "⊤", tokenFalse: "⊥",
			tokenNot:     "- ~ ! ¬ − –",
			tokenAnd:     `& && ∧ /\`,
			tokenXor:     "^ ⊕",
			tokenOr:      `| || ∨ \/`,
			tokenImplies: "-> => → ⇒ −> –>",
			tokenIff:     "<-> <=> ↔ ⇔ <−> <–>",
			tokenPlus:    "+",
			tokenCompare: "= == <= >= < > ≤ ≥",
		},
		keywords: map[string]lexer.TokenType{
			"true": tokenTrue, "$true": tokenTrue, "false": tokenFalse, "$false": tokenFalse,
			"not": tokenNot, "and": tokenAnd, "xor": tokenXor, "or": tokenOr,
		},
		lineComments:  []string{"#", "%", "//"},
		quotes:        map[rune]rune{'"': '"', '\'': '\'', '“': '”', '‘': '’'},
		startsName:    spell.StartsName,
		continuesName: spell.ContinuesName,
	}).prepare()
})

// textWindow is a run of tokens, which may begin and end inside a formula.
type textWindow struct {
	Formulas production `parser:"@@"`
}

type textReader struct {
	expression
	separately bool
	started    bool // a formula is under way
	last       lexer.Position
	conjuncts  []formula.Ref
	docs       []*Document
}

// parseText returns a document for each formula, or one for their conjunction.
func parseText(file *source.File, separately bool) ([]*Document, error) {
	r := &textReader{expression: expression{file: file}, separately: separately}
	if !separately {
		const bytesPerOccurrence = 8 // a guess; pages that stay unused cost nothing
		guess := len(file.Text) / bytesPerOccurrence
		r.builder.Grow(guess, 2*guess)
		r.places = make([]int32, 0, guess)
	}
	grammar := participle.MustBuild[textWindow](participle.Lexer(textLanguage()), participle.ParseTypeWith(r.formulas))
	tokens := &window{scanner: &scanner{language: textLanguage(), file: file},
		ends: func(_ *lexer.Token, count int) bool { return count == windowTokens }}
	if err := parseWindows(tokens, grammar, "expected a formula", func(*textWindow) error { return nil }); err != nil {
		return nil, err
	}
	if err := r.endFormula(&lexer.Token{Type: lexer.EOF, Pos: r.last}); err != nil {
		return nil, err
	}
	r.endDocument()
	if len(r.docs) == 0 {
		return nil, file.Errorf(0, "the input is empty: it holds no formula")
	}
	return r.docs, nil
}

// formulas is the custom production. A complete formula ends at ";" or where
// an operand opens a later line.
func (r *textReader) formulas(tokens *lexer.PeekingLexer) (production, error) {
	for token := tokens.Next(); !token.EOF(); token = tokens.Next() {
		separates := isMark(token, ";")
		if separates || token.Pos.Line > r.last.Line && startsOperand(token.Type) && r.complete() {
			if err := r.endFormula(token); err != nil {
				return nil, err
			}
		}
		r.last.Line, r.last.Offset = token.Pos.Line, token.Pos.Offset+len(token.Value)
		if separates {
			continue
		}
		r.started = true
		if err := r.shift(token); err != nil {
			return nil, err
		}
	}
	return formula.True, nil
}

func (r *textReader) endFormula(next *lexer.Token) error {
	if !r.started {
		return nil
	}
	root, err := r.finish(next)
	if err != nil {
		return err
	}
	r.started = false
	r.conjuncts = append(r.conjuncts, root)
	if r.separately {
		r.endDocument()
	}
	return nil
}

func (r *textReader) endDocument() {
	if len(r.conjuncts) == 0 {
		return
	}
	root := r.builder.And(r.conjuncts...)
	r.docs = append(r.docs, &Document{
		Formula: r.builder.Build(formula.Named(r.table.names...), root),
		Format:  Text, file: r.file, places: r.places,
	})
	r.expression, r.conjuncts = expression{file: r.file}, nil
}
