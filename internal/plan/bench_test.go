package plan

import (
	"compress/gzip"
	"io"
	"math"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func competitionFile(b *testing.B, name string) *formula.Formula {
	file, err := os.Open(oracle.Corpus(b, "contest/mc2022_track"+name+".cnf.gz"))
	require.NoError(b, err)
	defer func() { require.NoError(b, file.Close()) }()
	unpacked, err := gzip.NewReader(file)
	require.NoError(b, err)
	text, err := io.ReadAll(unpacked)
	require.NoError(b, err)
	return oracle.Parse(b, string(text))
}

// alone runs one engine on a formula's largest part, until it ends or has done some work.
func alone(b *testing.B, f *formula.Formula, engine string, threads int, budget race.Cost) race.Standing {
	c := newCompilation(b.Context(), f, algebra.Algebra[algebra.Int](algebra.Count{}), Options{Threads: threads, CacheBytes: 4 << 30})
	r, err := c.reduce(f)
	require.NoError(b, err)
	part := slices.MaxFunc(r.Parts, func(p, q *reduce.Part) int { return len(p.Formula().Outer) - len(q.Formula().Outer) })
	k := &partRace[algebra.Int]{compilation: c, problem: part.Problem()}
	runners := slices.Concat(k.narrow(), k.searches())
	only := race.New(runners[slices.IndexFunc(runners, func(r race.Runner) bool { return r.Name == engine })])
	only.UseCores(threads)
	_ = only.Run(race.MeterOf(race.Budgeted(b.Context(), budget))) // it may also give up
	var all race.Standing
	for _, s := range only.Standings() {
		all.Done, all.Span = all.Done+s.Done, all.Span+s.Span
	}
	return all
}

// BenchmarkCountedWork compares each engine's time with the work that it counts, on files that it
// wins and on files that it loses. It fails if their geometric mean is off by more than half.
func BenchmarkCountedWork(b *testing.B) {
	const budget, tolerance = 1e9, 1.5
	for _, c := range []struct {
		engine string
		files  []string
	}{
		{"search", []string{"1_067", "1_081", "1_089", "1_090", "1_107", "1_117"}},
		{"dense search", []string{"1_080", "1_117", "1_129", "1_143", "1_153", "3_121"}},
		{"tables", []string{"1_080", "1_090", "1_117", "1_137"}},
		{"diagrams", []string{"1_090", "1_137", "3_057"}},
		{"bucket elimination", []string{"3_049", "3_057", "3_065"}},
		{"contraction", []string{"1_080", "1_106", "1_116"}},
	} {
		b.Run(c.engine, func(b *testing.B) {
			logs := 0.0
			for _, name := range c.files {
				f := competitionFile(b, name)
				begun := time.Now()
				done := alone(b, f, c.engine, 1, budget).Done
				ratio := race.Cost(time.Since(begun)) / done
				b.ReportMetric(ratio, name)
				logs += math.Log(ratio) / float64(len(c.files))
			}
			b.ReportMetric(math.Exp(logs), "time/work")
			if math.Abs(logs) > math.Log(tolerance) {
				b.Errorf("time is %.2f times the counted work", math.Exp(logs))
			}
		})
	}
}

// BenchmarkSixteenThreads tells by counted work how a search would spread over cores that the machine need not have.
// Its speed-up is one thread's work over the time that all would take, each on a core of its own.
func BenchmarkSixteenThreads(b *testing.B) {
	for _, c := range [][2]string{{"search", "1_089"}, {"search", "1_075"}, {"dense search", "1_080"}, {"dense search", "1_091"}} {
		b.Run(c[0]+"/"+c[1], func(b *testing.B) {
			f := competitionFile(b, c[1])
			one, all := alone(b, f, c[0], 1, math.Inf(1)), alone(b, f, c[0], 16, math.Inf(1))
			b.ReportMetric(all.Done/one.Done, "work")
			b.ReportMetric(one.Done/all.Span, "speed-up")
		})
	}
}
