package parser

import (
	"os"
	"path/filepath"
	"slices"
	"sync"
	"unicode"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/spell"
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

type tptpStatement struct {
	Include *tptpInclude `parser:"  'include' '(' @@ ')' '.'"`
	Formula *tptpFormula `parser:"| @@"`
}

type tptpInclude struct {
	Path  lexer.Token `parser:"@Quoted"`
	Names []string    `parser:"( ',' '[' @(Name | Quoted | Number) ( ',' @(Name | Quoted | Number) )* ']' )?"`
}

type tptpFormula struct {
	Name string      `parser:"('fof' | 'cnf') '(' @(Name | Quoted | Number) ','"`
	Role lexer.Token `parser:"@Name ','"`
	Body production  `parser:"@@ ')' '.'"`
}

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
	grammar             *participle.Parser[tptpStatement]
	axioms, conjectures tptpSide
	open                []tptpInclusion
	includes            int
}

// tptpInclusion is an include that is being read.
type tptpInclusion struct {
	path   string
	offset int
	names  []string
}

func parseTPTP(file *source.File) (*Document, error) {
	r := &tptpReader{}
	r.grammar = participle.MustBuild[tptpStatement](participle.Lexer(tptpLanguage()), participle.ParseTypeWith(r.body))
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
	depth := 0
	tokens := &window{scanner: &scanner{language: tptpLanguage(), file: file}, ends: func(last *lexer.Token, _ int) bool {
		switch last.Type {
		case tokenOpen:
			depth++
		case tokenClose:
			depth--
		}
		return depth <= 0 && last.Type == tokenMark && last.Value == "."
	}}
	return parseWindows(tokens, r.grammar, tptpForm, func(statement *tptpStatement) error {
		if statement.Formula != nil {
			return r.add(statement.Formula)
		}
		defer func() { r.file = file }()
		return r.include(statement.Include)
	})
}

// body is the custom production for a formula and the annotations after it.
func (r *tptpReader) body(tokens *lexer.PeekingLexer) (production, error) {
	wanted := r.wanted(tokens.Range(2, 3)[0].Value)
	for token := tokens.Peek(); wanted; token = tokens.Peek() {
		if r.isFirstOrder(token) {
			return nil, r.file.Errorf(token.Pos.Offset, "first-order input is not supported: %s belongs to no propositional formula", describe(token))
		}
		if token.EOF() || token.Type == tokenMark || token.Type == tokenClose && r.brackets == 0 {
			root, err := r.finish(token)
			if err == nil && token.Value == "," {
				skipToClosingBracket(tokens)
			}
			return root, err
		}
		if err := r.shift(tokens.Next()); err != nil {
			return nil, err
		}
	}
	skipToClosingBracket(tokens)
	return formula.True, nil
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

func skipToClosingBracket(tokens *lexer.PeekingLexer) {
	for depth := 0; !tokens.Peek().EOF() && (depth > 0 || tokens.Peek().Type != tokenClose); {
		switch tokens.Next().Type {
		case tokenOpen:
			depth++
		case tokenClose:
			depth--
		}
	}
}

// wanted reports whether every open include selects the named formula.
func (r *tptpReader) wanted(name string) bool {
	return !slices.ContainsFunc(r.open, func(i tptpInclusion) bool { return i.names != nil && !slices.Contains(i.names, name) })
}

func (r *tptpReader) add(statement *tptpFormula) error {
	if !r.wanted(statement.Name) {
		return nil
	}
	side := &r.axioms
	switch statement.Role.Value {
	case "conjecture":
		side = &r.conjectures
	case "axiom", "hypothesis", "definition", "assumption", "lemma", "theorem", "corollary", "negated_conjecture", "plain":
	default:
		return r.file.Errorf(statement.Role.Pos.Offset, "the role %s is not supported", describe(&statement.Role))
	}
	if len(r.open) > 0 {
		for i := range r.places {
			r.places[i] = int32(r.open[0].offset)
		}
	}
	side.formulas = append(side.formulas, statement.Body.(formula.Ref))
	side.places = append(side.places, r.places...)
	r.places = r.places[:0]
	return nil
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
