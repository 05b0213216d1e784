package main

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"time"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/sat"
)

type solveCommand struct {
	inputFlags
	Solver       string `enum:"cdcl,dpll,circuit,gsat,walksat,polsat" default:"cdcl" help:"The method: ${enum}."`
	Valid        bool   `help:"Ask whether the formula is valid, and print a counterexample if not."`
	Seed         uint64 `default:"1" help:"The seed of a local search."`
	MaxFlips     uint64 `default:"${flips}" help:"The flips after which a local search answers UNKNOWN."`
	MaxConflicts uint64 `placeholder:"N" help:"The conflicts after which a complete solver answers UNKNOWN."`
	Branching    string `enum:",active,wanted" default:"" placeholder:"active|wanted" help:"The circuit solver's decisions: the most active signal (default), or the one that most gates want."`
	Learning     string `enum:",uip,decisions" default:"" placeholder:"uip|decisions" help:"The circuit solver's clauses: at the first unique implication point (default), or of decisions."`
	Retention    string `enum:",active,short,all" default:"" placeholder:"active|short|all" help:"The learned clauses that the circuit solver keeps. Default: active."`
}

func (*solveCommand) Help() string {
	return `Prints s SATISFIABLE and a model (exit 10), s UNSATISFIABLE (exit 20) or s UNKNOWN (exit 0). A TPTP conjecture gets its SZS status (exit 0).

Examples:

	cfsat solve -e '(a | b) & -a'
	cfsat solve --valid -e '(a -> b) -> (-b -> -a)'
	cfsat solve circuit.bench --signal y --solver circuit --learning decisions --stats --json`
}

// solution is what the solver made of an input.
type solution struct {
	sat.Result
	vars               *formula.Vars
	dimacs, conjecture bool
}

func (c *solveCommand) options() (sat.Options, error) {
	if c.Solver != string(sat.Circuit) && c.Branching+c.Learning+c.Retention != "" {
		return sat.Options{}, errors.New("--branching, --learning and --retention go with --solver circuit")
	}
	return sat.Options{
		Method: sat.Method(c.Solver), Seed: c.Seed, MaxFlips: int64(c.MaxFlips), MaxConflicts: int64(c.MaxConflicts),
		Branching: map[string]sat.Branching{"active": sat.MostActive{}, "wanted": sat.MostWanted{}}[c.Branching],
		Learning:  map[string]sat.Learning{"uip": sat.FirstUIP{}, "decisions": sat.Decisions{}}[c.Learning],
		Retention: map[string]sat.Retention{"active": sat.KeepActive{}, "short": sat.KeepShort{}, "all": sat.KeepAll{}}[c.Retention],
	}, nil
}

func (c *solveCommand) Run(e *env) error {
	options, err := c.options()
	if err != nil {
		return err
	}
	ctx, overdue := e.ctx, (<-chan time.Time)(nil)
	if e.Timeout > 0 {
		const grace = 200 * time.Millisecond // for the solver to stop by itself, with its statistics
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, e.Timeout)
		defer cancel()
		overdue = time.After(e.Timeout + grace)
	}
	var latest atomic.Pointer[solution]
	latest.Store(&solution{})
	select {
	case <-overdue:
	case err = <-start(func() error { return c.solve(ctx, e, options, &latest) }):
	}
	if err = errors.Join(err, context.Cause(e.ctx)); err != nil {
		return err
	}
	return c.write(e, latest.Load())
}

func (c *solveCommand) solve(ctx context.Context, e *env, options sat.Options, latest *atomic.Pointer[solution]) error {
	in, f, err := c.readFormula(e)
	if err != nil {
		return err
	}
	s := solution{vars: f.Vars(), dimacs: in.isDIMACS(), conjecture: in.doc != nil && in.doc.Conjecture}
	latest.Store(new(s))
	if c.Valid || s.conjecture {
		f = f.Not()
	}
	s.Result, err = sat.Solve(ctx, f, options)
	latest.Store(&s)
	return err
}

type solverStats struct {
	Decisions    int64   `json:"decisions"`
	Propagations int64   `json:"propagations"`
	Conflicts    int64   `json:"conflicts"`
	Restarts     int64   `json:"restarts"`
	Flips        int64   `json:"flips"`
	Seconds      float64 `json:"seconds"`
}

func (c *solveCommand) write(e *env, s *solution) error {
	prefix, status := "s ", s.Status.String()
	if s.conjecture {
		prefix, status = "% SZS status ", [...]string{sat.Unknown: "Unknown", sat.Satisfiable: "CounterSatisfiable", sat.Unsatisfiable: "Theorem"}[s.Status]
	} else if e.exitCode = [...]int{sat.Satisfiable: exitSatisfiable, sat.Unsatisfiable: exitUnsatisfiable}[s.Status]; c.Valid {
		status = [...]string{sat.Unknown: "UNKNOWN", sat.Satisfiable: "INVALID", sat.Unsatisfiable: "VALID"}[s.Status]
	}
	work := s.Stats
	e.stats.add("decisions", work.Decisions)
	e.stats.add("propagations", work.Propagations)
	e.stats.add("conflicts", work.Conflicts)
	e.stats.add("restarts", work.Restarts)
	e.stats.add("flips", work.Flips)
	if e.JSON {
		result := struct {
			Status string          `json:"status"`
			Model  map[string]bool `json:"model,omitzero"`
			Stats  *solverStats    `json:"stats,omitempty"`
		}{Status: status}
		if s.Status == sat.Satisfiable {
			result.Model = map[string]bool{}
			for v, value := range s.Model {
				result.Model[s.vars.Name(formula.Var(v))] = value
			}
		}
		if e.Stats {
			result.Stats = &solverStats{work.Decisions, work.Propagations, work.Conflicts, work.Restarts, work.Flips, time.Since(e.stats.began).Seconds()}
		}
		return writeJSON(e, result)
	}
	text := prefix + status + "\n"
	if s.Status == sat.Satisfiable && (c.Valid || !s.conjecture) {
		text += s.valueLines()
	}
	_, err := e.out.Write([]byte(text))
	return err
}

// valueLines ends a model of a DIMACS file with 0, as other solvers do.
func (s *solution) valueLines() string {
	const width = 78
	literals := spellings(s.vars)
	var lines strings.Builder
	line := "v"
	for v, value := range s.Model {
		word := literals[formula.Var(v).Lit(value)]
		if len(line)+len(word) >= width && line != "v" {
			lines.WriteString(line + "\n")
			line = "v"
		}
		line += " " + word
	}
	if s.dimacs {
		line += " 0"
	}
	return lines.String() + line + "\n"
}
