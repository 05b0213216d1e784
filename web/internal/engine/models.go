package engine

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/query"
)

// compile returns an output's grammar as an input, and compiles it only once.
func (s *Session) compile(ctx context.Context, output int) (*query.Input, error) {
	if in := s.compiled[output]; in != nil {
		return in, nil
	}
	if _, err := s.output(output); err != nil {
		return nil, err
	}
	questions, err := s.questions()
	if err != nil {
		return nil, err
	}
	g, err := questions[output].Grammar(ctx)
	if err != nil {
		return nil, err
	}
	s.compiled = map[int]*query.Input{output: query.InputOfGrammar(g, s.options())}
	return s.compiled[output], nil
}

// question applies a request's assumptions, less those on variables that an edit has since removed.
func (s *Session) question(ctx context.Context, r request) (query.Question, error) {
	in, err := s.compile(ctx, r.Output)
	if err != nil {
		return query.Question{}, err
	}
	vars := query.ContentsOf(in).Vars
	return in.Question(query.Request{Assume: slices.DeleteFunc(r.Assume, func(literal string) bool {
		name, err := strconv.Unquote(strings.TrimPrefix(literal, "-"))
		v, known := vars.Lookup(name)
		return err == nil && (!known || !vars.IsShown(v))
	})})
}

func (s *Session) grammar(ctx context.Context, r request) (*grammar.Grammar, error) {
	q, err := s.question(ctx, r)
	if err != nil {
		return nil, err
	}
	return q.Grammar(ctx)
}

type share struct {
	Key   string `json:"key"` // the name in quotes and ASCII, which survives JSON and is read back by an assumption
	Name  string `json:"name"`
	Share string `json:"share"`
}

type configuration struct {
	Total  query.TotalJSON `json:"total"`
	Shares []share         `json:"shares"`
}

func (s *Session) configure(ctx context.Context, r request) (configuration, error) {
	q, err := s.question(ctx, r)
	if err != nil {
		return configuration{}, err
	}
	totals, err := query.Count(ctx, []query.Question{q}, false)
	if err != nil {
		return configuration{}, err
	}
	marginals, err := q.Marginals(ctx, query.MarginalOptions{Shares: true})
	if err != nil {
		return configuration{}, err
	}
	c := configuration{totals[0].JSON(false), []share{}}
	for row := range marginals.Rows {
		c.Shares = append(c.Shares, share{strconv.QuoteToASCII(row.Name), row.Name, row.Share})
	}
	return c, nil
}

type samples struct {
	Names  []string `json:"names"`
	Models []string `json:"models"` // a 0 or 1 for each name
}

func (s *Session) sample(ctx context.Context, r request) (samples, error) {
	result := samples{[]string{}, []string{}}
	q, err := s.question(ctx, r)
	if err != nil {
		return result, err
	}
	if g, err := q.Grammar(ctx); err != nil || g.Empty() {
		return result, err
	}
	list, err := q.Samples(ctx, r.N, r.Seed)
	if err != nil {
		return result, err
	}
	for _, v := range list.Vars.Shown() {
		result.Names = append(result.Names, list.Vars.Name(v))
	}
	for model := range list.Models {
		result.Models = append(result.Models, bits(len(model), func(i int) formula.Lit { return model[i] }))
	}
	return result, nil
}

// bits spells the values of n literals.
func bits(n int, literal func(i int) formula.Lit) string {
	word := make([]byte, n)
	for i := range word {
		if word[i] = '1'; literal(i).Negated() {
			word[i] = '0'
		}
	}
	return string(word)
}

// download writes a file as the command does.
func (s *Session) download(ctx context.Context, w io.Writer, r request) error {
	if r.Product == "dot" {
		return s.writeStage(ctx, w, r)
	}
	q, err := s.question(ctx, r)
	if err != nil {
		return err
	}
	switch r.Product {
	case "models":
		return writeTable(ctx, w)(q.Models(ctx, -1))
	case "samples":
		return writeTable(ctx, w)(q.Samples(ctx, r.N, r.Seed))
	case "marginals":
		return writeTable(ctx, w)(q.Marginals(ctx, query.MarginalOptions{}))
	}
	write, known := map[string]func(*grammar.Grammar, io.Writer) error{
		"cfg": (*grammar.Grammar).WriteCFG, "json": (*grammar.Grammar).WriteJSON, "nnf": (*grammar.Grammar).WriteNNF,
	}[r.Product]
	if !known {
		return fmt.Errorf("unknown download %q", r.Product)
	}
	g, err := q.Grammar(ctx)
	if err != nil {
		return err
	}
	return write(g, w)
}

type table interface {
	Write(context.Context, io.Writer, query.Form) error
}

func writeTable(ctx context.Context, w io.Writer) func(table, error) error {
	return func(t table, err error) error {
		if err != nil {
			return err
		}
		return t.Write(ctx, w, query.CSV)
	}
}
