package uvl

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/syntax"
)

const (
	maxCopiedTokens = 20_000_000              // in the copies of constraints that cardinalities make
	maxPathLength   = 2 * reading.MaxIncludes // of the aliases before a feature's name
)

// statement is a constraint of some file. Its last token only ends it.
type statement struct {
	*reader
	tokens []lexer.Token
}

func (s statement) at(token int) source.Place { return s.file.At(s.tokens[token].Pos.Offset) }

// add makes a constraint hold in each selected instance of the features with a cardinality that it reaches into.
func (s statement) add() error {
	var multiples []*feature
	reachesOut := false
	for i := 0; s.hasCardinalities && i < len(s.tokens); i++ {
		if !isName(&s.tokens[i]) {
			continue
		}
		path := s.pathAt(i)
		if f, _ := s.declaration(path); f != nil {
			reachesOut = reachesOut || f.scope == nil && f.cardinality == nil
			for _, multiple := range f.scope {
				if !slices.Contains(multiples, multiple) {
					multiples = append(multiples, multiple)
				}
			}
		}
		i += 2 * (len(path) - 1)
	}
	if multiples != nil && reachesOut {
		s.WarnOnce(s.at(0), "as in FeatureIDE, this constraint holds for each instance of %q, and so says nothing where there is none", source.Clip(multiples[0].name))
	}
	return s.addCopies(multiples, 0)
}

// addCopies numbers the instances from the next of multiples on, in every way.
func (s statement) addCopies(multiples []*feature, next int) error {
	if next == len(multiples) {
		return s.addCopy(multiples)
	}
	for number := 1; number <= multiples[next].cardinality.most; number++ {
		if s.copiedTokens += len(s.tokens); s.copiedTokens > maxCopiedTokens {
			return s.at(0).Errorf("cardinalities copy more words and signs of constraints than the limit of %d", maxCopiedTokens)
		}
		s.numbers[multiples[next]] = number
		if err := s.addCopies(multiples, next+1); err != nil {
			return err
		}
	}
	return nil
}

func (s statement) addCopy(multiples []*feature) error {
	expression, leaf, require := s.expression, func(feature formula.Ref) formula.Ref { return feature }, s.Require
	compares, err := s.compares()
	if err != nil {
		return err
	}
	if compares {
		expression, leaf, require = s.draft, func(feature formula.Ref) formula.Ref { return s.system.Selected(s.Feature(feature)) }, s.system.Require
	}
	var cases []formula.Ref
	var instanceNames []string
	for _, multiple := range multiples {
		name := multiple.nameIn(s.numbers, append(slices.Clip(multiple.scope), multiple))
		instance, err := s.Find(name, multiple.Place)
		if err != nil {
			return err
		}
		cases, instanceNames = append(cases, leaf(instance).Not()), append(instanceNames, name)
	}
	root, err := s.read(expression, leaf, compares)
	if err != nil {
		return err
	}
	text := s.file.Text[s.at(0).Offset:s.at(len(s.tokens)-1).Offset]
	if cases != nil && s.Explains {
		text += " (in " + strings.Join(instanceNames, " and ") + ")"
	}
	require(expression.Builder.Or(append(cases, root)...), s.at(0), text)
	return nil
}

// read takes each operator, feature and comparison.
func (s statement) read(expression *syntax.Expression, leaf func(formula.Ref) formula.Ref, compares bool) (formula.Ref, error) {
	expression.File = s.file
	last := len(s.tokens) - 1
	for i := 0; i < last; {
		var operand formula.Ref
		var err error
		switch token := &s.tokens[i]; {
		case compares && expression.BeforeOperand() && s.startsComparison(i):
			c := comparison{statement: s, next: i}
			operand, err = c.read()
			i = c.next
		case token.Type == syntax.Number:
			err = syntax.Unexpected(s.file, nil, token, "a name that begins with a digit goes in quotes")
		case token.Type == syntax.Compare:
			err = syntax.Unexpected(s.file, nil, token, "a comparison stands between two numbers")
		case isName(token) && expression.BeforeOperand():
			path := s.pathAt(i)
			if operand, err = s.find(path, s.at(i)); err == nil {
				operand, i = leaf(operand), i+2*len(path)-1
			}
		default:
			if err = expression.Shift(token); err == nil {
				i++
				continue
			}
		}
		if err != nil {
			return 0, err
		}
		expression.Push(operand)
	}
	return expression.Finish(&s.tokens[last])
}

func isName(token *lexer.Token) bool { return token.Type == syntax.Name || token.Type == syntax.Quoted }

// pathAt returns the parts of the dotted name that begins at a token.
func (s statement) pathAt(i int) []string {
	path := []string{s.tokens[i].Value}
	for ; i+3 < len(s.tokens) && syntax.IsMark(&s.tokens[i+1], ".") && isName(&s.tokens[i+2]); i += 2 {
		path = append(path, s.tokens[i+2].Value)
	}
	return path
}

// declaration returns the feature that a path begins with, or nil, and the name of an attribute if more follows.
func (s statement) declaration(path []string) (f *feature, attribute string) {
	for length := min(len(path), maxPathLength); length > 0; length-- {
		if f := s.declared[s.prefix+strings.Join(path[:length], ".")]; f != nil {
			return f, strings.Join(path[length:], ".")
		}
	}
	return nil, ""
}

// find returns the model's feature for a name, in the instances that the constraint is being read for.
func (s statement) find(path []string, at source.Place) (formula.Ref, error) {
	name, err := join(path, at)
	if err != nil {
		return 0, err
	}
	if f := s.declared[s.prefix+name]; f != nil {
		return s.instanceOf(f, at)
	}
	return s.Find(s.prefix+name, at)
}

func (s statement) instanceOf(f *feature, at source.Place) (formula.Ref, error) {
	if f.scope == nil {
		return f.added, nil
	}
	return s.Find(f.nameIn(s.numbers, f.scope), at)
}
