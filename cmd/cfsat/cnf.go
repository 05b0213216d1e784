package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/query"
)

type cnfCommand struct {
	inputFlags
	Rename     string  `enum:"auto,none,tseitin,polarity,greedy,dp" default:"auto" help:"Which subformulas get a helper variable: ${enum}."`
	MaxNames   *uint32 `placeholder:"K" help:"With dp, rename at most this many subformulas."`
	Preserve   string  `enum:"sat,count" default:"sat" help:"With count, define every helper both ways, so that any counter gets the formula's own count."`
	NoSimplify bool    `help:"Keep repeated literals, repeated clauses and tautologies."`
	Tree       bool    `help:"Do not share equal subformulas."`
	Negate     bool    `help:"Convert the negation, as for a proof of validity."`
	Measure    bool    `help:"Print the size, clauses and variables of the result before simplification, without building it."`
	MaxClauses uint32  `default:"${clauses}" help:"Refuse to build more clauses than this."`
	To         string  `enum:"dimacs,text" default:"dimacs" help:"The output's format: ${enum}."`
}

func (*cnfCommand) Help() string {
	return `The formula's own variables come first. Comments name them, and "c p show" lists them.

Examples:

	cfsat cnf -e '(a & b & c) | (x & y & z)'
	cfsat cnf problem.p --negate | cadical
	cfsat cnf circuit.bench --signal y --preserve count -o y.cnf
	cfsat cnf problem.p --rename none --measure`
}

func (c *cnfCommand) Run(e *env) error {
	options := cnf.Options{Method: cnf.Method(c.Rename), MaxClauses: max(int(c.MaxClauses), 1),
		PreserveCount: c.Preserve == "count", NoSimplify: c.NoSimplify, Tree: c.Tree}
	if c.MaxNames != nil {
		if options.Method != cnf.DP {
			return errors.New("--max-names goes with --rename dp")
		}
		if options.MaxNames = int(*c.MaxNames); options.MaxNames == 0 {
			options.Method = cnf.None
		}
	}
	in, err := c.read(e)
	if err != nil {
		return err
	}
	f, err := in.Formula()
	if err != nil {
		return err
	}
	if c.Negate {
		f = f.Not()
	}
	if c.Measure {
		return measure(e, f, options)
	}
	clauses, err := cnf.Convert(e.ctx, f, options)
	if _, overLimit := errors.AsType[*cnf.LimitError](err); overLimit && options.Method != cnf.Auto {
		return fmt.Errorf("%w; use --rename auto, or raise --max-clauses", err)
	} else if overLimit {
		return fmt.Errorf("%w; raise --max-clauses", err)
	} else if err != nil {
		return err
	}
	e.stats.add("clauses", int64(clauses.Len()))
	e.stats.add("helpers", int64(clauses.NumVars()-f.Vars().Len()))
	switch {
	case e.JSON:
		warnOfLoss("JSON", f.Vars().WithMultiplier(nil))
		return writeClausesAsJSON(e, f.Vars(), clauses)
	case c.To == "text":
		warnOfLoss("text", f.Vars())
		return clauses.WriteText(e.out)
	}
	return clauses.WriteDIMACS(e.out)
}

// warnOfLoss names what would change a count of the result, and has no place in its format.
func warnOfLoss(format string, vars *formula.Vars) {
	var lost []string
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
		warn(fmt.Sprintf("%s has no place for the input's %s; DIMACS does", format, strings.Join(lost, " and ")))
	}
}

func measure(e *env, f *formula.Formula, options cnf.Options) error {
	size, err := cnf.Measure(e.ctx, f, options)
	if err != nil {
		return err
	}
	if e.JSON {
		return query.WriteJSON(e.out, struct {
			Size      string `json:"size"`
			Clauses   string `json:"clauses"`
			Variables int    `json:"variables"`
		}{size.Symbols.String(), size.Clauses.String(), size.Variables})
	}
	_, err = fmt.Fprintln(e.out, size.Symbols, size.Clauses, size.Variables)
	return err
}

func writeClausesAsJSON(e *env, vars *formula.Vars, clauses *cnf.CNF) error {
	numbers := make([][]int, clauses.Len())
	for i := range numbers {
		numbers[i] = []int{}
		for _, l := range clauses.Clause(i) {
			numbers[i] = append(numbers[i], l.DIMACS())
		}
	}
	multiplier := ""
	if vars.Multiplied() {
		multiplier = vars.Multiplier().RatString()
	}
	return query.WriteJSON(e.out, struct {
		Variables  int      `json:"variables"`
		Names      []string `json:"names"`
		Clauses    [][]int  `json:"clauses"`
		Multiplier string   `json:"multiplier,omitempty"`
	}{clauses.NumVars(), slices.AppendSeq([]string{}, vars.Names()), numbers, multiplier})
}
