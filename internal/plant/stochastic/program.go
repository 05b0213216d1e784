package stochastic

import (
	"maps"
	"math"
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
	if op.draw != nil && !slices.ContainsFunc(arguments, func(x *Expr) bool { return x.Varies&Random != 0 }) {
		for _, cell := range s.arguments {
			s.prepared = append(s.prepared, p.initial[cell])
		}
		s.prepared = op.prepare(s.prepared)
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

// Jumps returns the instants of a Timed program's periodic tests up to some time, in order:
// their starts and ends. It reports false if there are more than most.
func (p *Program) Jumps(until float64, most int) ([]float64, bool) {
	ends := p.NewRun(2)
	_ = ends.At(0, until) // a fault shows when the caller evaluates
	seen, jumps := map[[2]float64]bool{}, map[float64]bool{}
	for _, s := range p.steps {
		if s.part.tag != "periodic-test" {
			continue
		}
		_, _, zero := schedule(ends.gather(&s, 0))
		x := ends.gather(&s, 1)
		period, first, last := schedule(x)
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
