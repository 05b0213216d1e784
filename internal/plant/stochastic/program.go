package stochastic

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
)

// Program evaluates some expressions in float64, with fresh draws or at other times, but not both.
type Program struct {
	varying Variation
	steps   []step
	initial []float64 // of the cells, which hold a part each. The first has the time.
	results []int     // the cells of the expressions
	checked []int     // those of them that vary
	cells   map[*Expr]int
}

const timeCell = 0

// step fills a cell from earlier ones.
type step struct {
	*operation
	part      *Expr
	cell      int
	arguments []int
	prepared  []float64 // the arguments of a draw, if they are always the same
	clips     bool
}

// NewProgram returns the program in which one thing varies.
func NewProgram(varying Variation, expressions []*Expr) *Program {
	p := &Program{varying: varying, initial: []float64{timeCell: 0}, cells: map[*Expr]int{}}
	for _, e := range expressions {
		if p.results = append(p.results, p.cell(e)); e.Varies&varying != 0 {
			p.checked = append(p.checked, p.cell(e))
		}
	}
	return p
}

func (p *Program) cell(e *Expr) int {
	switch cell, known := p.cells[e]; {
	case known:
		return cell
	case e.Varies&p.varying == 0:
		p.cells[e] = p.newCell(orNaN(e.Value))
	case e.tag == "":
		p.cells[e] = timeCell
	case e.tag == parameterTag:
		p.cells[e] = p.cell(e.arguments[0])
	default:
		p.cells[e] = p.addStep(e)
	}
	return p.cells[e]
}

func (p *Program) newCell(value float64) int {
	p.initial = append(p.initial, value)
	return len(p.initial) - 1
}

func (p *Program) addStep(e *Expr) int {
	op, arguments := operations()[e.tag], e.arguments
	if power := complementedPower(e); power != nil {
		op, arguments = operation{quick: func(x []float64) float64 { return -math.Expm1(x[0]) }}, power.arguments
	}
	s := step{operation: &op, part: e, clips: e.tag == probabilityTag}
	for _, argument := range arguments {
		s.arguments = append(s.arguments, p.cell(argument))
	}
	if p.varying != Random {
		op.draw = nil
	}
	if op.prepare != nil && op.draw != nil && !slices.ContainsFunc(arguments, func(x *Expr) bool { return x.Varies&Random != 0 }) {
		s.prepared = s.gather(nil, p.initial)
		op.prepare(s.prepared)
	}
	s.cell = p.newCell(0)
	p.steps = append(p.steps, s)
	return s.cell
}

// complementedPower returns exp(x) if e is 1 - exp(x), which would lose its digits in two steps.
func complementedPower(e *Expr) *Expr {
	if e.tag != "sub" || len(e.arguments) != 2 || e.arguments[0].Varies != 0 || orNaN(e.arguments[0].Value) != 1 {
		return nil
	}
	power := e.arguments[1]
	for power.tag == parameterTag {
		power = power.arguments[0]
	}
	if power.tag != "exp" {
		return nil
	}
	return power
}

func (s *step) gather(into, cells []float64) []float64 {
	for _, cell := range s.arguments {
		into = append(into, cells[cell])
	}
	return into
}

// Run is one thread's use of a program.
type Run struct {
	// Clipped counts the probabilities that came out below 0 or above 1.
	Clipped int

	program   *Program
	cells     []float64
	arguments []float64
	source    rand.PCG
	random    *rand.Rand
}

// NewRun returns a run that has no values yet.
func (p *Program) NewRun() *Run {
	r := &Run{program: p, cells: slices.Clone(p.initial)}
	r.random = rand.New(&r.source)
	return r
}

// Draw evaluates a Random program. The values depend only on the seed and on the number of the trial.
func (r *Run) Draw(seed, trial uint64) error {
	const golden = 0x9e3779b97f4a7c15 // spreads neighbouring numbers over all bits
	r.source.Seed(seed*golden, trial*golden)
	r.source.Seed(r.source.Uint64(), r.source.Uint64())
	return r.evaluate()
}

// At evaluates a Timed program.
func (r *Run) At(hours float64) error {
	r.cells[timeCell] = hours
	return r.evaluate()
}

// Value returns the latest value of the i-th expression.
func (r *Run) Value(i int) float64 { return r.cells[r.program.results[i]] }

func (r *Run) evaluate() error {
	for i := range r.program.steps {
		s := &r.program.steps[i]
		r.cells[s.cell] = r.take(s)
	}
	for _, cell := range r.program.checked {
		if math.IsNaN(r.cells[cell]) {
			return r.explain(cell)
		}
	}
	return nil
}

func (r *Run) take(s *step) (value float64) {
	x := s.prepared
	if x == nil {
		r.arguments = s.gather(r.arguments[:0], r.cells)
		x = r.arguments
	}
	if s.draw == nil {
		value = s.approximate(x)
	} else {
		if s.prepare != nil && s.prepared == nil {
			s.prepare(x)
		}
		value = s.draw(x, r.random)
	}
	if s.clips && value != x[0] {
		r.Clipped++
	}
	if math.IsInf(value, 0) {
		return math.NaN()
	}
	return value
}

// explain follows a cell that has no value back to the part where that began.
func (r *Run) explain(cell int) error {
	for _, s := range slices.Backward(r.program.steps) {
		if s.cell != cell {
			continue
		}
		x := s.gather(nil, r.cells)
		cause := slices.IndexFunc(x, math.IsNaN)
		if s.part.tag == "ite" && cause != 0 {
			cause = branch(x[0] != 0)
		}
		if cause < 0 {
			return s.part.at.Errorf("%s", s.part.failure(x))
		}
		cell = s.arguments[cause]
	}
	for e, own := range r.program.cells {
		if own == cell && e.Fault != nil {
			return e.Fault.Located()
		}
	}
	panic("a cell has neither a value nor a fault")
}

// Jumps returns the instants of a Timed program's periodic tests up to some time, in order:
// their starts and ends. It reports false if there are more than most.
func (p *Program) Jumps(until float64, most int) ([]float64, bool) {
	start, end := p.NewRun(), p.NewRun()
	_, _ = start.At(0), end.At(until) // a fault shows when the caller evaluates
	seen, jumps := map[[2]float64]bool{}, map[float64]bool{}
	for _, s := range p.steps {
		if s.part.tag != "periodic-test" {
			continue
		}
		x := s.gather(nil, end.cells)
		period, first, last := schedule(x)
		_, _, zero := schedule(s.gather(nil, start.cells))
		pace, offsets := (last-zero)/until, []float64{0} // the test's clock may be shifted, or count years
		if len(x) == longForm {
			offsets = append(offsets, x[6])
		}
		for _, offset := range offsets {
			from, every := (first+offset-zero)/pace, period/pace
			if !(pace > 0 && every > 0) || seen[[2]float64{from, every}] {
				continue
			}
			seen[[2]float64{from, every}] = true
			if (until-max(from, 0))/every > float64(most) || len(jumps) > most {
				return nil, false
			}
			for n := max(math.Ceil(-from/every), 0); n < 1<<52 && from+n*every <= until; n++ {
				jumps[from+n*every] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(jumps)), len(jumps) <= most
}
