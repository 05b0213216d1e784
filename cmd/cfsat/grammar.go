package main

import (
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/query/models"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/query/stages"
)

type grammarCommand struct {
	questionFlags
	To      string `enum:"cfg,json,dot,nnf,d4" default:"cfg" help:"The output's format: ${enum}."`
	Support bool   `xor:"words" help:"Spell only an independent support, and store what defines the other variables. It costs about what a count does."`
	Bits    bool   `xor:"words" help:"Spell a 0 or 1 for each occurrence, as the pushdown automaton reads them. The order must be context-free."`
}

func (*grammarCommand) Help() string {
	return `Prints a grammar whose words are the models. Every question takes a cfg file in place of the formula, and NLTK reads it too.

Examples:

	cfsat grammar -e 'x1 | x2 & (x3 | x2) & x1'
	cfsat grammar model.dimacs -o model.cfg
	cfsat grammar circuit.cnf --support -o circuit.cfg
	cfsat grammar model.dimacs --to nnf -o model.nnf`
}

func (c *grammarCommand) Run(e *env) error {
	if c.Bits {
		return c.writeBits(e)
	}
	q, err := c.ask(e)
	if err != nil {
		return err
	}
	const advice = "\ncfsat: a grammar over an independent support was finished; --support stores that one, and every question takes it"
	var served atomic.Bool
	err = models.GrammarOptions{Support: c.Support, Served: func() {
		served.Store(true)
		e.progress.atLimit.Store(new(func(limit *limitError) error { return &limitError{limit.message + advice} }))
	}}.Write(e.ctx, q, e.out, e.form(c.To))
	if served.Load() && errors.Is(err, formula.ErrTooLarge) {
		return fmt.Errorf("%w%s", err, advice)
	}
	return err
}

func (c *grammarCommand) writeBits(e *env) error {
	r, err := c.request()
	if err != nil {
		return err
	}
	if r.Unweighted = false; c.To == "nnf" || c.To == "d4" || !r.IsPlain() {
		return errors.New("--bits shows the pushdown automaton's own words, so it takes no --to nnf or d4, and no flag that assumes, projects or weighs")
	}
	in, err := c.read(e)
	if err != nil {
		return err
	}
	p, err := stages.PDA(in)
	if err != nil {
		return err
	}
	e.stats.addAutomaton(p.Automaton())
	g, err := grammar.BitsFromPDA(e.ctx, p)
	if err != nil {
		return err
	}
	e.stats.add("grammar_rules", int64(g.NumRules()))
	return render.Draw(e.out, g, e.form(c.To), g.WriteCFG)
}
