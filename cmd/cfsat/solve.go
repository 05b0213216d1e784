package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"github.com/cfsat/cfsat/internal/query/proof"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/query/solving"
	"github.com/cfsat/cfsat/sat"
)

type solveCommand struct {
	assumeFlags
	Solver       string   `enum:"cdcl,dpll,circuit,matings,gsat,walksat,polsat" default:"cdcl" help:"The method: ${enum}."`
	Valid        bool     `help:"Ask whether the formula is valid, and print a counterexample if not."`
	Seed         uint64   `default:"1" help:"The seed of a local search."`
	MaxFlips     uint64   `default:"${flips}" help:"The flips after which a local search answers UNKNOWN."`
	MaxConflicts uint64   `placeholder:"N" help:"The conflicts after which a complete solver answers UNKNOWN. Default: 0, for no limit."`
	Branching    string   `enum:",active,wanted,learned,shortest" default:"" placeholder:"active|wanted|learned|shortest" help:"The decisions of circuit and matings. Default: active."`
	Learning     string   `enum:",uip,decisions" default:"" placeholder:"uip|decisions" help:"Their clauses: at the first unique implication point (default), or of decisions."`
	Retention    string   `enum:",active,short,relevant,all,none" default:"" placeholder:"active|short|relevant|all|none" help:"The learned clauses that they keep. Default: active."`
	Restarts     string   `enum:",luby,never" default:"" placeholder:"luby|never" help:"When they restart. Default: luby."`
	Proof        filePath `placeholder:"FILE" help:"If there is no model, write a DRAT proof of that."`
	ProofCNF     filePath `name:"proof-cnf" placeholder:"FILE" help:"With --proof, write the clauses to check it against. A plain DIMACS input needs none."`
}

func (*solveCommand) Help() string {
	return `Prints s SATISFIABLE and a model (exit 10), s UNSATISFIABLE (exit 20) or s UNKNOWN (exit 0). A TPTP conjecture gets its SZS status (exit 0).

Examples:

	cfsat solve -e '(a | b) & -a'
	cfsat solve --valid -e '(a -> b) -> (-b -> -a)'
	cfsat solve hard.cnf --proof hard.drat; drat-trim hard.cnf hard.drat
	cfsat solve circuit.bench --signal y --solver circuit --learning decisions --stats --json`
}

func (c *solveCommand) options() (sat.Options, error) {
	method := sat.Method(c.Solver)
	switch {
	case c.Proof == "" && c.ProofCNF != "":
		return sat.Options{}, errors.New("--proof-cnf needs --proof")
	case c.Proof != "" && (method == sat.GSAT || method == sat.WalkSAT || method == sat.PolSAT):
		return sat.Options{}, fmt.Errorf("--proof needs a solver that can refute, and %s is a local search", method)
	}
	return solving.Heuristics{Branching: c.Branching, Learning: c.Learning, Retention: c.Retention, Restarts: c.Restarts}.In(
		sat.Options{Method: method, Seed: c.Seed, MaxFlips: int64(c.MaxFlips), MaxConflicts: int64(c.MaxConflicts)})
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
		ctx, cancel = context.WithDeadline(ctx, e.stats.began.Add(e.Timeout))
		defer cancel()
		overdue = time.After(e.Timeout + grace - time.Since(e.stats.began))
	}
	var latest atomic.Pointer[solving.Solution]
	latest.Store(new(solving.Unsolved(nil)))
	select {
	case <-overdue:
	case err = <-start(func() error { return c.solve(ctx, e, options, &latest) }):
	}
	if err = errors.Join(err, context.Cause(e.ctx)); err != nil {
		return err
	}
	return c.write(e, latest.Load())
}

func (c *solveCommand) solve(ctx context.Context, e *env, options sat.Options, latest *atomic.Pointer[solving.Solution]) error {
	in, err := c.read(e)
	if err != nil {
		return err
	}
	latest.Store(new(solving.Unsolved(in)))
	q, err := c.resolve(in)
	if err != nil {
		return err
	}
	problem, err := solving.Pose(q, c.Valid)
	if err != nil {
		return err
	}
	s := solving.Unsolved(in)
	if c.Proof == "" {
		s, err = problem.Solve(ctx, options)
	} else if err = c.writeClauses(ctx, e, problem); err == nil {
		err = e.writeProof("--proof", c.Proof, c.Files, func(w io.Writer) (whole bool, err error) {
			options.Proof = w
			s, err = problem.Solve(ctx, options)
			whole = s.Status == sat.Unsatisfiable
			if whole && c.ProofCNF == "" && (c.Valid || len(q.Assumed()) > 0 || !proof.IsPlainCNF(in)) {
				warn("the proof cannot be checked against the input as written; --proof-cnf FILE writes the clauses that it refutes")
			}
			return whole, err
		})
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return nil
	}
	latest.Store(&s) // only now, so that a refutation is not announced without its proof
	return err
}

func (c *solveCommand) writeClauses(ctx context.Context, e *env, problem solving.Problem) error {
	if c.ProofCNF == "" {
		return nil
	}
	return e.writeProof("--proof-cnf", c.ProofCNF, append([]string{string(c.Proof)}, c.Files...), func(w io.Writer) (whole bool, err error) {
		return true, problem.WriteClauses(ctx, w)
	})
}

type solverStats struct {
	Decisions    int64   `json:"decisions"`
	Propagations int64   `json:"propagations"`
	Conflicts    int64   `json:"conflicts"`
	Restarts     int64   `json:"restarts"`
	Flips        int64   `json:"flips"`
	Seconds      float64 `json:"seconds"`
}

func (c *solveCommand) write(e *env, s *solving.Solution) error {
	if !s.Conjecture {
		e.exitCode = [...]int{sat.Satisfiable: exitSatisfiable, sat.Unsatisfiable: exitUnsatisfiable}[s.Status]
	}
	work := s.Stats
	e.stats.add("decisions", work.Decisions)
	e.stats.add("propagations", work.Propagations)
	e.stats.add("conflicts", work.Conflicts)
	e.stats.add("restarts", work.Restarts)
	e.stats.add("flips", work.Flips)
	if !e.JSON {
		_, err := io.WriteString(e.out, s.Text())
		return err
	}
	result := struct {
		solving.SolutionJSON
		Stats *solverStats `json:"stats,omitempty"`
	}{SolutionJSON: s.JSON()}
	if e.Stats {
		result.Stats = &solverStats{work.Decisions, work.Propagations, work.Conflicts, work.Restarts, work.Flips, time.Since(e.stats.began).Seconds()}
	}
	return render.WriteJSON(e.out, result)
}
