package uvl

import (
	"cmp"
	"strings"
	"sync"
	"unicode"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/text/decimal"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/parser/internal/syntax"
)

var language = sync.OnceValue(func() *syntax.Language {
	return (&syntax.Language{
		Spellings: map[lexer.TokenType]string{
			syntax.Open: "(", syntax.Close: ")", syntax.Mark: "{ } [ ] , . .. * / + -",
			syntax.Not: "!", syntax.And: "&", syntax.Or: "|", syntax.Implies: "=>", syntax.Iff: "<=>",
			syntax.Compare: "== != <= >= < >",
		},
		LineComments: []string{"//"},
		Verbatim:     map[rune]lexer.TokenType{'"': syntax.Quoted, '\'': syntax.String},
		StartsName:   spell.StartsName,
		ContinuesName: func(r rune) bool {
			return spell.StartsName(r) || unicode.IsDigit(r) || unicode.IsMark(r) || strings.ContainsRune(`#§%?\';`, r)
		},
		Lines:         true,
		ImpliesToLeft: true,
	}).Prepare()
})

// Each kind of line has a grammar, and its indentation says which kind it is.
// Words and marks are typed, since a name in quotes may spell any of them.

type heading struct {
	Section string `parser:"( @'namespace':Name (Name | Quoted) ('.':Mark (Name | Quoted))*"`
	Other   string `parser:"| @('include':Name | 'imports':Name | 'features':Name | 'constraints':Name) ) LineEnd"`
}

type level struct {
	Major string `parser:"@('Boolean' | 'Arithmetic' | 'Type') ( '.' ( '*' | ('group' | 'feature') '-' 'cardinality' | 'aggregate' '-' 'function' | 'string' '-' 'constraints' ) )? LineEnd"`
}

type importLine struct {
	Path  []string `parser:"@(Name | Quoted) ('.':Mark @(Name | Quoted))*"`
	Alias []string `parser:"( 'as':Name @(Name | Quoted) ('.':Mark @(Name | Quoted))* )? LineEnd"`
}

type boundsLine struct {
	Least string `parser:"'[':Mark @Number"`
	Most  string `parser:"( '..':Mark @(Number | '*':Mark) )? ']':Mark LineEnd"`
}

type featureLine struct {
	Type       string      `parser:"( (?= ('Boolean':Name | 'Integer':Name | 'Real':Name | 'String':Name) (Name | Quoted)) @Name )?"`
	Path       []string    `parser:"@(Name | Quoted) ('.':Mark @(Name | Quoted))*"`
	Least      string      `parser:"( 'cardinality':Name '[':Mark @Number"`
	Most       string      `parser:"( '..':Mark @(Number | '*':Mark) )? ']':Mark )?"`
	Attributes *attributes `parser:"@@? LineEnd"`
}

type attributes struct {
	List []attribute `parser:"'{':Mark ( @@ (',':Mark @@)* )? '}':Mark"`
}

type attribute struct {
	Constraints []constraint `parser:"'constraint':Name @@ | 'constraints':Name '[':Mark ( @@ (',':Mark @@)* )? ']':Mark"`
	Name        string       `parser:"| @(Name | Quoted)"`
	Value       *value       `parser:"@@?"`
}

// value may be a string in double quotes, as UVL first had them.
type value struct {
	Attributes *attributes `parser:"@@"`
	Vector     []value     `parser:"| '[':Mark ( @@ (',':Mark @@)* )? ']':Mark"`
	Word       string      `parser:"| @('true':Name | 'false':Name | String | Quoted)"`
	Number     string      `parser:"| @('-':Mark? ( Number ('.':Mark Number)? | '.':Mark Number ))"`
}

// constraint is the tokens of one in an attribute, and the one that ends it.
type constraint struct{ tokens []lexer.Token }

// Parse is a custom production: the tokens wait until all features are known.
func (c *constraint) Parse(tokens *lexer.PeekingLexer) error {
	for brackets := 0; ; tokens.Next() {
		token := tokens.Peek()
		c.tokens, brackets = append(c.tokens, *token), brackets+syntax.Nesting(token)
		if brackets < 0 || brackets == 0 && syntax.IsMark(token, ",") || token.Type == syntax.LineEnd || token.EOF() {
			break
		}
	}
	if len(c.tokens) == 1 {
		return participle.NextMatch
	}
	return nil
}

// appendConstraints also finds those of nested attributes.
func (a *attributes) appendConstraints(found []constraint) []constraint {
	if a == nil {
		return found
	}
	for _, attribute := range a.List {
		found = attribute.Value.appendConstraints(append(found, attribute.Constraints...))
	}
	return found
}

func (v *value) appendConstraints(found []constraint) []constraint {
	if v == nil {
		return found
	}
	for i := range v.Vector {
		found = v.Vector[i].appendConstraints(found)
	}
	return v.Attributes.appendConstraints(found)
}

// describe gives a feature its attributes, but for vectors. One without a value is true.
func (a *attributes) describe(f *feature, prefix string) {
	if a == nil {
		return
	}
	for _, entry := range a.List {
		switch v := cmp.Or(entry.Value, &value{Word: "true"}); {
		case entry.Name == "" || v.Vector != nil:
		case v.Attributes != nil:
			v.Attributes.describe(f, prefix+entry.Name+".")
		case prefix+entry.Name == "abstract":
			f.abstract = v.Word == "true"
		default:
			number, _ := decimal.Parse(v.Number)
			f.attributes = append(f.attributes, detail.Attribute{Name: prefix + entry.Name, Value: v.Word + v.Number, Number: number})
		}
	}
}

// lineParser returns the parser of a kind of line, which is built at its first use.
func lineParser[Line any](form string) func(*syntax.Window) (*Line, error) {
	parser := sync.OnceValue(func() *participle.Parser[Line] {
		return participle.MustBuild[Line](participle.Lexer(language()), participle.UseLookahead(0))
	})
	return func(w *syntax.Window) (*Line, error) { return syntax.Parse(w, parser(), form) }
}

var (
	parseHeading = lineParser[heading]("a line that is not indented is namespace and a name, include, imports, features or constraints")
	parseLevel   = lineParser[level]("a language level is Boolean, Arithmetic or Type, and perhaps a part such as .group-cardinality or .*")
	parseImport  = lineParser[importLine]("an import is folder.file, or folder.file as alias")
	parseBounds  = lineParser[boundsLine]("below a feature stands a group, alone on its line: mandatory, optional, alternative, or, or bounds such as [1..2]")
	parseFeature = lineParser[featureLine](`a feature is a name, in " unless it is letters, digits and _, and perhaps attributes such as {abstract, price 5}`)
)
