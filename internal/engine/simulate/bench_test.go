package simulate

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

// middleDigit is the hardest output of a multiplier, conjoined with a high one so that nearly all gates are in use.
func middleDigit(width int, inputs kind) Circuit {
	c := multiplier(width, inputs)
	c.Given, c.Outputs = c.Outputs[2*width-2], c.Outputs[width-1:width]
	return c
}

// measure reports the time of a run over the time that it told the meter, and over its forecast.
func measure(b *testing.B, forecast race.Cost, run func(Options) error) {
	options, told := unlimited(1), race.Cost(0)
	options.Meter = func(done, _ race.Cost) error {
		told += done
		return nil
	}
	for b.Loop() {
		require.NoError(b, run(options))
	}
	b.ReportMetric(race.Cost(b.Elapsed())/told, "time/metered")
	b.ReportMetric(race.Cost(b.Elapsed())/race.Cost(b.N)/forecast, "time/forecast")
}

func measureSum[V any](b *testing.B, p *Plan, a algebra.Algebra[V]) {
	measure(b, p.SumForecast(), func(options Options) error {
		_, err := Sum(p, a, options)
		return err
	})
}

// BenchmarkCount gives the gate evaluations a second that a plain loop over all
// gates and assignments would need to keep up, and the operations on bits that were in fact done.
func BenchmarkCount(b *testing.B) {
	p, err := NewPlan(middleDigit(14, counted))
	require.NoError(b, err)
	for _, p.kernel = range kernels() {
		b.Run(p.kernel.name, func(b *testing.B) {
			measureSum(b, p, algebra.Count{})
			s, err := p.newSimulation(1 << 30)
			require.NoError(b, err)
			assignments := float64(b.N) * float64(p.rows()<<rowBits) / b.Elapsed().Seconds()
			b.ReportMetric(assignments*float64(len(p.lower().nodes)), "gates/s")
			b.ReportMetric(assignments*s.instructionsPerStep, "operations/s")
		})
	}
}

// BenchmarkLimit gives the most operations on bits that a kernel does a second: all
// instructions are alike, independent, and on the same few rows.
func BenchmarkLimit(b *testing.B) {
	rows := make([]row, 4)
	code := slices.Repeat([]instruction{{uint32(tableXor), offsetOf(3), [3]offset{offsetOf(0), offsetOf(1), offsetOf(2)}}}, 1000)
	for _, k := range kernels() {
		b.Run(k.name, func(b *testing.B) {
			for b.Loop() {
				k.run(rows, code)
			}
			b.ReportMetric(float64(b.N*len(code)<<rowBits)/b.Elapsed().Seconds(), "operations/s")
		})
	}
}

func BenchmarkQuestions(b *testing.B) {
	plan := func(c Circuit) *Plan {
		p, err := NewPlan(c)
		require.NoError(b, err)
		return p
	}
	unequal := middleDigit(12, weighted)
	vars := withWeights(unequal, distinct)
	b.Run("rounded", func(b *testing.B) { measureSum(b, plan(unequal), algebra.NewRounded(vars)) })
	b.Run("exact", func(b *testing.B) { measureSum(b, plan(unequal), algebra.NewExact(vars)) })
	b.Run("diagram", func(b *testing.B) {
		p := plan(unequal)
		measure(b, p.DiagramForecast(), func(options Options) error {
			_, err := p.Diagram(options)
			return err
		})
	})
	b.Run("projected", func(b *testing.B) {
		c := middleDigit(12, counted)
		for v := range 6 {
			c.Variables[v].Hidden = true
		}
		measureSum(b, plan(c), algebra.Count{})
	})
	b.Run("marginals", func(b *testing.B) {
		c := middleDigit(12, counted)
		for i := range c.NumGates() {
			c.Outputs = append(c.Outputs, formula.GateRef(i))
		}
		measureSum(b, plan(c), algebra.Count{})
	})
	b.Run("assembly", func(b *testing.B) { measureSum(b, plan(middleDigit(6, counted)), algebra.Count{}) })
}
