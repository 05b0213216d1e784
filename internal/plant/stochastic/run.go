package stochastic

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// Run is one thread's use of a program. It takes each step for many cases in a row, which spares most of its overhead.
type Run struct {
	// Clipped counts the probabilities that came out below 0 or above 1.
	Clipped int

	program   *Program
	width     int       // the most cases at a time
	cases     int       // that are evaluated
	cells     []float64 // each with a value for every case
	arguments []float64
	source    rand.PCG
	random    *rand.Rand
}

// NewRun returns a run for up to that many cases at a time.
func (p *Program) NewRun(width int) *Run {
	r := &Run{program: p, width: width, cells: make([]float64, width*len(p.initial))}
	for i := range r.cells {
		r.cells[i] = p.initial[i/width]
	}
	r.random = rand.New(&r.source)
	return r
}

// Draw evaluates a Random program in some trials. The values depend only on the arguments.
func (r *Run) Draw(seed uint64, first, trials int) error {
	const golden = 0x9e3779b97f4a7c15 // spreads neighbouring numbers over all bits
	r.source.Seed(seed*golden, uint64(first)*golden)
	r.source.Seed(r.source.Uint64(), r.source.Uint64())
	r.cases = trials
	if i, err := r.evaluate(); err != nil {
		return fmt.Errorf("in trial %d: %w", first+i+1, err)
	}
	return nil
}

// At evaluates a Timed program at some times.
func (r *Run) At(hours ...float64) error {
	r.cases = len(hours)
	copy(r.cell(timeCell), hours)
	if i, err := r.evaluate(); err != nil {
		return fmt.Errorf("at %v hours: %w", hours[i], err)
	}
	return nil
}

// Values returns those of the i-th expression in the latest cases.
func (r *Run) Values(i int) []float64 { return r.cell(r.program.results[i]) }

func (r *Run) cell(i int) []float64 { return r.cells[i*r.width:][:r.cases] }

// gather returns a step's arguments in one case, until it is called again.
func (r *Run) gather(s *step, i int) []float64 {
	r.arguments = r.arguments[:0]
	for _, cell := range s.arguments {
		r.arguments = append(r.arguments, r.cells[cell*r.width+i])
	}
	return r.arguments
}

func (r *Run) evaluate() (failed int, err error) {
	for i := range r.program.steps {
		r.take(&r.program.steps[i])
	}
	for _, cell := range r.program.checked {
		if i := slices.IndexFunc(r.cell(cell), math.IsNaN); i >= 0 {
			return i, r.explain(cell, i)
		}
	}
	return 0, nil
}

func (r *Run) take(s *step) {
	values := r.cell(s.cell)
	switch {
	case s.clips:
		r.clip(values, r.cell(s.arguments[0]))
		return
	case s.prepared != nil:
		s.draw(s.prepared, r.random, values)
	case s.draw != nil:
		for i := range values {
			s.draw(s.prepare(r.gather(s, i)), r.random, values[i:i+1])
		}
	default:
		for i := range values {
			values[i] = s.approximate(r.gather(s, i))
		}
	}
	for i, x := range values {
		if math.Abs(x) > math.MaxFloat64 {
			values[i] = math.NaN()
		}
	}
}

func (r *Run) clip(probabilities, values []float64) {
	for i, x := range values {
		if probabilities[i] = x; x < 0 || x > 1 {
			probabilities[i] = min(max(x, 0), 1)
			r.Clipped++
		}
	}
}

// explain follows a cell that has no value in one case back to the part where that began.
func (r *Run) explain(cell, i int) error {
	for _, s := range slices.Backward(r.program.steps) {
		if s.cell != cell {
			continue
		}
		x := r.gather(&s, i)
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
