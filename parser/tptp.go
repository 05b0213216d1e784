package parser

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/spell"
)

var tptpLanguage = sync.OnceValue(func() *language {
	return (&language{
		symbols: map[lexer.TokenType]string{
			tokenOpen: "(", tokenClose: ")", tokenNot: "~", tokenAnd: "&", tokenOr: "|",
			tokenImplies: "=>", tokenImpliedBy: "<=", tokenIff: "<=>", tokenDiffers: "<~>",
			tokenNor: "~|", tokenNand: "~&",
			tokenMark: ", . [ ] : ! ? = != @ ^ > * + - /",
		},
		keywords:      map[string]lexer.TokenType{"$true": tokenTrue, "$false": tokenFalse},
		lineComments:  []string{"%", "#"},
		quotes:        map[rune]rune{'\'': '\'', '"': '"'},
		startsName:    spell.StartsName,
		continuesName: func(r rune) bool { return r != '.' && spell.ContinuesName(r) },
	}).prepare()
})

// tptpWindow is an include, the head of a statement, or a stretch of its body.
type tptpWindow struct {
	Body    production   `parser:"  @@"`
	Include *tptpInclude `parser:"| 'include' '(' @@ ')' '.'"`
	Head    *tptpHead    `parser:"| @@"`
}

type tptpInclude struct {
	Path  lexer.Token `parser:"@Quoted"`
	Names []string    `parser:"( ',' '[' @(Name | Quoted | Number) ( ',' @(Name | Quoted | Number) )* ']' )?"`
}

type tptpHead struct {
	Name string      `parser:"('fof' | 'cnf') '(' @(Name | Quoted | Number) ','"`
	Role lexer.Token `parser:"@Name ','"`
}

// tptpPlace is how far into a statement the reader is.
type tptpPlace uint8

const (
	betweenStatements tptpPlace = iota
	inFormula
	inAnnotations // or in a formula that an include does not select
	beforeDot
)

const tptpForm = "a propositional TPTP statement is fof(name, role, formula). or cnf(...). or include('file')."

// maxIncludes stops files that include each other many times over.
const maxIncludes = 1000

// tptpSide gathers the axioms or the conjectures, with the places of their occurrences.
type tptpSide struct {
	formulas []formula.Ref
	places   []int32
}

type tptpReader struct {
	expression
	grammar             *participle.Parser[tptpWindow]
	axioms, conjectures tptpSide
	open                []tptpInclusion
	includes            int

	place   tptpPlace
	side    *tptpSide // of the current statement
	skipped int       // brackets that are open in its annotations
}

// tptpInclusion is an include that is being read.
type tptpInclusion struct {
	path   string
	offset int
	names  []string
}

func parseTPTP(file *source.File) (*Document, error) {
	r := &tptpReader{}
	r.grammar = participle.MustBuild[tptpWindow](participle.Lexer(tptpLanguage()), participle.ParseTypeWith(r.body))
	if err := r.read(file); err != nil {
		return nil, err
	}
	doc := &Document{Conjecture: len(r.conjectures.formulas) > 0, places: append(r.axioms.places, r.conjectures.places...)}
	root := r.builder.And(r.axioms.formulas...)
	switch hasAxioms := len(r.axioms.formulas) > 0; {
	case hasAxioms && doc.Conjecture:
		root = r.builder.Implies(root, r.builder.And(r.conjectures.formulas...))
	case doc.Conjecture:
		root = r.builder.And(r.conjectures.formulas...)
	case !hasAxioms:
		return nil, file.Errorf(0, "the input is empty: it holds no formula")
	}
	doc.Formula = r.builder.Build(formula.Named(r.table.names...), root)
	return doc, nil
}

func (r *tptpReader) read(file *source.File) error {
	r.file = file
	const headTokens = 6
	isInclude := false
	tokens := &window{scanner: &scanner{language: tptpLanguage(), file: file}, ends: func(last *lexer.Token, count int) bool {
		isInclude = count == 1 && last.Value == "include" || count > 1 && isInclude
		if r.place == betweenStatements {
			return isMark(last, ".") || count == headTokens && !isInclude
		}
		return isMark(last, ".") || count == windowTokens
	}}
	err := parseWindows(tokens, r.grammar, tptpForm, func(w *tptpWindow) error {
		if w.Head != nil {
			return r.begin(w.Head)
		} else if w.Include == nil {
			return nil
		}
		defer func() { r.file = file }()
		return r.include(w.Include)
	})
	if err == nil && r.place != betweenStatements {
		return file.Errorf(len(strings.TrimRight(file.Text, " \t\n")), "unexpected end of input; %s", tptpForm)
	}
	return err
}

// body is the custom production for all that follows a statement's head.
func (r *tptpReader) body(tokens *lexer.PeekingLexer) (production, error) {
	if r.place == betweenStatements {
		return nil, participle.NextMatch
	}
	for token := tokens.Next(); !token.EOF(); token = tokens.Next() {
		if err := r.step(token); err != nil {
			return nil, err
		}
	}
	return formula.True, nil
}

func (r *tptpReader) step(token *lexer.Token) error {
	switch {
	case r.place == inFormula && r.isFirstOrder(token):
		return r.file.Errorf(token.Pos.Offset, "first-order input is not supported: %s belongs to no propositional formula", describe(token))
	case r.place == inFormula && (isMark(token, ",") || token.Type == tokenClose && r.brackets == 0):
		return r.endFormula(token)
	case r.place == inFormula:
		return r.shift(token)
	case r.place == beforeDot && !isMark(token, "."):
		return r.file.Errorf(token.Pos.Offset, "unexpected %s; %s", describe(token), tptpForm)
	case r.place == beforeDot:
		r.place = betweenStatements
	case token.Type == tokenOpen:
		r.skipped++
	case token.Type == tokenClose && r.skipped > 0:
		r.skipped--
	case token.Type == tokenClose:
		r.place = beforeDot
	}
	return nil
}

func (r *tptpReader) isFirstOrder(token *lexer.Token) bool {
	switch token.Type {
	case tokenName:
		return unicode.IsUpper(rune(token.Value[0])) && token.Value[0] < unicode.MaxASCII
	case tokenOpen:
		return r.expects == expectsOperator
	case tokenMark:
		return slices.Contains([]string{"!", "?", "=", "!=", "@", "^"}, token.Value)
	}
	return false
}

func (r *tptpReader) begin(head *tptpHead) error {
	r.place, r.side = inFormula, &r.axioms
	if slices.ContainsFunc(r.open, func(i tptpInclusion) bool { return i.names != nil && !slices.Contains(i.names, head.Name) }) {
		r.place = inAnnotations
		return nil
	}
	switch head.Role.Value {
	case "conjecture":
		r.side = &r.conjectures
	case "axiom", "hypothesis", "definition", "assumption", "lemma", "theorem", "corollary", "negated_conjecture", "plain":
	default:
		return r.file.Errorf(head.Role.Pos.Offset, "the role %s is not supported", describe(&head.Role))
	}
	return nil
}

func (r *tptpReader) endFormula(next *lexer.Token) error {
	root, err := r.finish(next)
	if r.place = inAnnotations; next.Type == tokenClose {
		r.place = beforeDot
	}
	if len(r.open) > 0 {
		for i := range r.places {
			r.places[i] = int32(r.open[0].offset)
		}
	}
	r.side.formulas, r.side.places, r.places = append(r.side.formulas, root), append(r.side.places, r.places...), r.places[:0]
	return err
}

func (r *tptpReader) include(statement *tptpInclude) error {
	name, offset := statement.Path.Value, statement.Path.Pos.Offset
	path, found := findInclude(name, r.file.Name)
	switch r.includes++; {
	case !found:
		return r.file.Errorf(offset, "cannot find %q beside this file or in the folder that $TPTP names", name)
	case slices.ContainsFunc(r.open, func(i tptpInclusion) bool { return i.path == path }):
		return r.file.Errorf(offset, "%q includes itself", name)
	case r.includes > maxIncludes:
		return r.file.Errorf(offset, "more includes than the limit of %d", maxIncludes)
	}
	file, err := source.ReadFile(path)
	if err != nil {
		return err
	}
	r.open = append(r.open, tptpInclusion{path, offset, statement.Names})
	defer func() { r.open = r.open[:len(r.open)-1] }()
	return r.read(file)
}

// findInclude also looks two folders up, where the TPTP library's root is from its problems.
func findInclude(name, from string) (string, bool) {
	beside := filepath.Dir(from)
	for _, folder := range []string{beside, os.Getenv("TPTP"), filepath.Join(beside, "..", "..")} {
		path := name
		if !filepath.IsAbs(name) {
			path = filepath.Join(folder, name)
		}
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			return path, true
		}
	}
	return "", false
}
