package stages

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/text/decimal"
)

// CNFOptions say what to convert, and how.
type CNFOptions struct {
	cnf.Options
	Negate   bool
	MaxNames int64 // in place of that of Options: 0 for none, and negative for any number
}

func toConvert(in *query.Input, o CNFOptions) (*formula.Formula, cnf.Options, error) {
	switch {
	case o.MaxNames < 0:
	case o.Method != cnf.DP:
		return nil, o.Options, &query.FieldError{Field: "rename", Cause: "it must be dp where the names are limited"}
	case o.MaxNames == 0:
		o.Method = cnf.None
	default:
		o.Options.MaxNames = int(o.MaxNames)
	}
	f, err := in.Formula()
	if err == nil && o.Negate {
		f = f.Not()
	}
	return f, o.Options, err
}

// MeasureCNF prints the size that CNF's result has before simplification, without building it.
func MeasureCNF(ctx context.Context, in *query.Input, w io.Writer, o CNFOptions, form render.Form) error {
	f, options, err := toConvert(in, o)
	if err != nil {
		return err
	}
	size, err := cnf.Measure(ctx, f, options)
	if err != nil {
		return err
	}
	if form == render.JSON {
		return render.WriteJSON(w, struct {
			Size      string `json:"size"`
			Clauses   string `json:"clauses"`
			Variables int    `json:"variables"`
		}{size.Symbols.String(), size.Clauses.String(), size.Variables})
	}
	_, err = fmt.Fprintln(w, size.Symbols, size.Clauses, size.Variables)
	return err
}

// Clauses is an input as a CNF.
type Clauses struct {
	*cnf.CNF
	vars      *formula.Vars // the input's own
	listener  query.Listener
	imaginary map[formula.Lit]*big.Rat
}

// CNF converts an input that must be one formula.
func CNF(ctx context.Context, in *query.Input, o CNFOptions) (Clauses, error) {
	f, options, err := toConvert(in, o)
	if err != nil {
		return Clauses{}, err
	}
	c := Clauses{vars: f.Vars(), listener: in.Options.Listener, imaginary: in.Imaginary()}
	if c.imaginary != nil { // package cnf would write their real parts
		f = f.WithVars(c.vars.WithWeights(nil))
	}
	c.CNF, err = cnf.Convert(ctx, f, options)
	return c, err
}

// Helpers returns the number of variables that the conversion has added.
func (c Clauses) Helpers() int { return c.NumVars() - c.vars.Len() }

// Write prints JSON or text, and takes any other form for DIMACS.
func (c Clauses) Write(w io.Writer, form render.Form) error {
	switch form {
	case render.JSON:
		warnOfLoss(c.listener, "a plain list of clauses", c.vars.WithMultiplier(nil))
		return c.writeJSON(w)
	case render.Text:
		warnOfLoss(c.listener, "text", c.vars)
		return c.WriteText(w)
	}
	if err := c.WriteDIMACS(w); err != nil || c.imaginary == nil {
		return err
	}
	out := bufio.NewWriter(w)
	for _, v := range c.vars.Shown() {
		for _, l := range []formula.Lit{v.Lit(true), v.Lit(false)} {
			fmt.Fprintf(out, "c p weight %d %s 0\n", l.DIMACS(), decimal.Complex(c.vars.Weight(l).RatString(), cmp.Or(c.imaginary[l], new(big.Rat)).RatString()))
		}
	}
	return out.Flush()
}

// warnOfLoss names what would change a count of the result, and has no place in its format.
func warnOfLoss(l query.Listener, format string, vars *formula.Vars, lost ...string) {
	if vars.Weighted() {
		lost = append(lost, "weights")
	}
	if len(vars.Shown()) < vars.Len() {
		lost = append(lost, "projection")
	}
	if vars.Multiplied() {
		lost = append(lost, "multiplier")
	}
	if lost != nil {
		l.Warnf("%s has no place for the input's %s; DIMACS does", format, strings.Join(lost, " and "))
	}
}

func (c Clauses) writeJSON(w io.Writer) error {
	numbers := make([][]int, c.Len())
	for i := range numbers {
		numbers[i] = []int{}
		for _, l := range c.Clause(i) {
			numbers[i] = append(numbers[i], l.DIMACS())
		}
	}
	multiplier := ""
	if c.vars.Multiplied() {
		multiplier = c.vars.Multiplier().RatString()
	}
	return render.WriteJSON(w, struct {
		Variables  int      `json:"variables"`
		Names      []string `json:"names"`
		Clauses    [][]int  `json:"clauses"`
		Multiplier string   `json:"multiplier,omitempty"`
	}{c.NumVars(), slices.AppendSeq([]string{}, c.vars.Names()), numbers, multiplier})
}
