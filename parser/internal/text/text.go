// Package text reads the text language.
package text

import (
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/syntax"
)

var language = sync.OnceValue(func() *syntax.Language {
	return (&syntax.Language{
		Spellings: map[lexer.TokenType]string{
			syntax.Open: "(", syntax.Close: ")", syntax.Mark: "; ,",
			syntax.True: "⊤", syntax.False: "⊥",
			syntax.Not:     "- ~ ! ¬ − –",
			syntax.And:     `& && ∧ /\`,
			syntax.Xor:     "^ ⊕",
			syntax.Or:      `| || ∨ \/`,
			syntax.Implies: "-> => → ⇒ −> –>",
			syntax.Iff:     "<-> <=> ↔ ⇔ <−> <–>",
			syntax.Plus:    "+",
			syntax.Compare: "= == != <= >= < > ≤ ≥",
			syntax.Times:   "*",
			syntax.Shifts:  ">> <<",
		},
		Keywords: map[string]lexer.TokenType{
			"true": syntax.True, "$true": syntax.True, "false": syntax.False, "$false": syntax.False,
			"not": syntax.Not, "and": syntax.And, "xor": syntax.Xor, "or": syntax.Or,
		},
		LineComments:  []string{"#", "%", "//"},
		Quotes:        map[rune]rune{'"': '"', '\'': '\'', '“': '”', '‘': '’'},
		StartsName:    spell.StartsName,
		ContinuesName: spell.ContinuesName,
		Subscripts:    true,
		Advice:        advice,
	}).Prepare()
})

// window is a run of tokens, which may begin and end inside a formula.
type window struct {
	Formulas syntax.Production `parser:"@@"`
}

type reader struct {
	syntax.Expression
	reading.Options
	separately bool
	started    bool           // a formula is under way
	start      int            // its offset
	hasComma   bool           // anywhere in the file
	hasCall    bool           // so far
	last       lexer.Position // where the last token ends, if it has no quotes
	lastStart  int
	conjuncts  []formula.Ref
	written    []reading.Constraint
	docs       []*reading.Result
}

// Read returns the conjunction of a file's formulas.
func Read(file *source.File, options reading.Options) (*reading.Result, error) {
	docs, err := read(file, options, false)
	if err != nil {
		return nil, err
	}
	return docs[0], nil
}

// ReadEach returns each formula by itself, over just the variables that it names.
func ReadEach(file *source.File) ([]*reading.Result, error) {
	return read(file, reading.Options{}, true)
}

// read returns a document for each formula, or one for their conjunction.
func read(file *source.File, options reading.Options, separately bool) ([]*reading.Result, error) {
	r := &reader{Expression: syntax.Expression{File: file, Language: language()}, Options: options, separately: separately, hasComma: strings.Contains(file.Text, ",")}
	if !separately {
		const bytesPerOccurrence = 8 // a guess; pages that stay unused cost nothing
		guess := len(file.Text) / bytesPerOccurrence
		r.Builder.Grow(guess, 2*guess)
		r.Places = make([]int32, 0, guess)
	}
	grammar := syntax.Grammar[window]{
		Language: language(),
		Parser:   participle.MustBuild[window](participle.Lexer(language()), participle.ParseTypeWith(r.formulas)),
		Ends:     func(_ *lexer.Token, count int) bool { return count == syntax.WindowTokens },
		Form:     "expected a formula",
	}
	if err := syntax.ParseWindows(file, grammar, func(*window) error { return nil }); err != nil {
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
func (r *reader) formulas(tokens *lexer.PeekingLexer) (syntax.Production, error) {
	for token := tokens.Next(); !token.EOF(); token = tokens.Next() {
		if end := token.Pos.Offset + len(token.Value); mayBeCalled(token.Type) && opensBracket(r.File.Text[end:]) {
			if err := r.markCall(token); err != nil {
				return nil, err
			}
		}
		separates := syntax.IsMark(token, ";")
		if separates || token.Pos.Line > r.last.Line && syntax.StartsOperand(token.Type) && r.Complete() {
			if err := r.endFormula(token); err != nil {
				return nil, err
			}
		}
		r.lastStart = token.Pos.Offset
		r.last.Line, r.last.Offset = token.Pos.Line, token.Pos.Offset+len(token.Value)
		if separates {
			continue
		}
		if !r.started {
			r.started, r.start = true, token.Pos.Offset
		}
		if err := r.Shift(token); err != nil {
			return nil, err
		}
	}
	return formula.True, nil
}

func (r *reader) endFormula(next *lexer.Token) error {
	if !r.started {
		return nil
	}
	root, err := r.Finish(next)
	if err != nil {
		return err
	}
	r.started = false
	r.conjuncts = append(r.conjuncts, root)
	if r.Constraints {
		r.written = append(r.written, reading.Written(root, r.File, r.start, r.Language.End(r.File, r.lastStart)))
	}
	if r.separately {
		r.endDocument()
	}
	return nil
}

func (r *reader) endDocument() {
	if len(r.conjuncts) == 0 {
		return
	}
	if r.Repeats {
		r.Places = nil
	}
	root := r.Builder.And(r.conjuncts...)
	r.docs = append(r.docs, &reading.Result{
		Formula:     r.Builder.Build(r.Vars(), root),
		Places:      r.Places,
		Constraints: r.written,
	})
	r.Expression, r.conjuncts = syntax.Expression{File: r.File, Language: r.Language, Sums: r.Sums}, nil
}
