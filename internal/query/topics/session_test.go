package topics_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/ask"
	"github.com/cfsat/cfsat/internal/query/topics"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/internal/testing/querytest"
)

func begin(t require.TestingT, text string, options query.Options, assume ...string) *ask.Session {
	q, err := querytest.Open(t, text, options).Ask(query.Request{Assume: assume})
	require.NoError(t, err)
	return &ask.Session{Base: q.Keeping(), Topics: topics.All()}
}

type reply struct {
	Error, Count, Text string
	Limit, Satisfiable bool
	Models             []map[string]bool
	Marginals          []struct{ Name, Count, Share string }
}

func put(t require.TestingT, s *ask.Session, format string, args ...any) (r reply) {
	line := s.Answer(context.Background(), fmt.Appendf(nil, format, args...))
	require.Equal(t, len(line)-1, bytes.IndexByte(line, '\n'))
	require.NoError(t, json.Unmarshal(line, &r))
	return r
}

func inJSON[T any](t require.TestingT, value T) string {
	text, err := json.Marshal(value)
	require.NoError(t, err)
	return string(text)
}

// fieldsOf returns the fields that ask for these weights, this projection and these assumptions.
func fieldsOf(t require.TestingT, vars *formula.Vars, assumed []formula.Lit) string {
	shown, weights := []int{}, map[int]string(nil)
	if vars.Weighted() {
		weights = map[int]string{}
	}
	for _, v := range vars.Shown() {
		if shown = append(shown, int(v)+1); vars.Weighted() {
			weights[int(v)+1], weights[-int(v)-1] = vars.Weight(v.Lit(true)).String(), vars.Weight(v.Lit(false)).String()
		}
	}
	return fmt.Sprintf(`"assume":%s,"project":%s,"weights":%s`, inJSON(t, byNumber(assumed)), inJSON(t, shown), inJSON(t, weights))
}

func TestASessionAgreesWithTruthTables(t *testing.T) {
	oracle.Check(t, 100, func(t require.TestingT, roll oracle.Dice) {
		plain := roll.Formula(6, 12)
		clauses, err := cnf.Convert(context.Background(), plain, cnf.Options{})
		require.NoError(t, err)
		var dimacs strings.Builder
		require.NoError(t, clauses.WriteDIMACS(&dimacs))
		text, always := dimacs.String(), []formula.Lit{roll.Literal(plain.Vars().Len())}[:roll(2)]
		if roll(2) == 1 {
			text = querytest.Stored(t, querytest.Ask(t, text, query.Request{}))
		}
		s := begin(t, text, query.Options{}, byNumber(always)...)
		if roll(4) == 0 {
			s.Base = s.Base.Afresh()
		}
		for range 12 {
			f, assumed := roll.Question(plain)
			fields, exact := fieldsOf(t, f.Vars(), assumed), roll(2) == 1
			models := oracle.Models(f, slices.Concat(always, assumed)...)

			total := put(t, s, `{"ask":"count","exact":%v,%s}`, exact, fields)
			require.Empty(t, total.Error)
			querytest.RequireNumber(t, oracle.Weight(f.Vars(), models...), total.Count)
			require.Equal(t, len(models) > 0, total.Satisfiable)

			rows := put(t, s, `{"ask":"marginals","exact":%v,%s}`, exact, fields).Marginals
			require.Len(t, rows, len(f.Vars().Shown()))
			for place, row := range rows {
				with := slices.DeleteFunc(slices.Clone(models), func(model []formula.Lit) bool { return model[place].Negated() })
				if querytest.RequireNumber(t, oracle.Weight(f.Vars(), with...), row.Count); !f.Vars().Weighted() {
					require.Equal(t, len(with) == len(models) && len(with) > 0, row.Share == "1")
				}
			}

			var listed [][]formula.Lit
			for _, values := range put(t, s, `{"ask":"models",%s}`, fields).Models {
				var model []formula.Lit
				for _, v := range f.Vars().Shown() {
					model = append(model, v.Lit(values[f.Vars().Name(v)]))
				}
				listed = append(listed, model)
			}
			require.Equal(t, models, oracle.Sorted(slices.Values(listed)))
		}
	})
}

func TestAssumptionsAndWeightsCompileNothing(t *testing.T) {
	parts := 0
	s := begin(t, "(a | b) & (b -> c)", query.Options{Listener: query.Listener{Part: func(plan.Part) { parts++ }}})
	require.NoError(t, s.Compile(t.Context()))
	require.Empty(t, put(t, s, `{"ask":"count","project":"a"}`).Error)
	require.Positive(t, parts)
	parts = 0
	for _, topic := range []string{"count", "marginals", "sample", "best", "models"} {
		require.Empty(t, put(t, s, `{"ask":%q,"assume":"a","weights":{"b":0.5}}`, topic).Error)
		require.Empty(t, put(t, s, `{"ask":%q,"assume":"a","project":"a"}`, topic).Error)
	}
	require.Zero(t, parts)
}

func TestRequests(t *testing.T) {
	s := begin(t, `a | b | "a,b" | "-c" | "x y"`, query.Options{})
	for request, want := range map[string]string{
		`{"ask":"count","assume":"-a -b"}`:                            `"count":"7"`,
		`{"ask":"count","assume":["a,b"]}`:                            `"count":"16"`,
		`{"ask":"count","assume":["-c","-x y"]}`:                      `"count":"8"`,
		`{"ask":"count","assume":{"-c":false,"a":false}}`:             `"count":"7"`,
		`{"ask":"count","assume":[1,-2],"numbers":true}`:              `"count":"8"`,
		`{"ask":"count","assume":null,"no-project":true,"json":true}`: `"count":"31"`,
		`{"ask":"count","project":[]}`:                                `"count":"1"`,
		`{"ask":"count","weights":{"a":2,"-a":"1/3"},"exact":true}`:   `"count":"37"`,
		`{"ask":"count","id":null}`:                                   `{"id":null,`,
		`{"ask":"count","id":12345678901234567890123}`:                `{"id":12345678901234567890123,`,
		`{"ask":"models","n":0.0,"seed":"18446744073709551615"}`:      `{"models":[]}`,
		`{"ask":"models","number":0}`:                                 `{"models":[]}`,
		`{"ask":"models","project":"a","assume":"a","to":"csv"}`:      `{"text":"a\n1\n"}`,
		`{"ask":"solve","assume":["a","-a"]}`:                         `{"status":"UNSATISFIABLE"}`,
		`{"ask":"grammar","to":"cfg"}`:                                `{"text":"# cfsat grammar`,
		`{"ask":"check"}`:                                             `"context_free":true`,
		`{"ask":"count","bounds":true}`:                               `{"low":"31","high":"31",`,
		`{"ask":"count","approx":true,"project":"a"}`:                 `{"count":"2",`,
		`{"ask":"cnf","negate":true}`:                                 `"clauses":[[-1],[-2],[-3],[-4],[-5]]}`,
		`{"ask":"cnf","measure":true}`:                                `"clauses":"1"`,
		`{"ask":"automaton","stage":"pda"}`:                           `{"stage":"pda",`,
		`{"ask":"automaton","to":"dot"}`:                              `{"text":"digraph`,
		`{"ask":"cutsets","count":true,"assume":"-a"}`:                `{"count":"4"}`,
		`{"ask":"variables"}`:                                         `{"variables":["a","b","a,b","-c","x y"],"type":"mc"}`,

		`[]`:                                 `does not begin with {`,
		`{"id":1,"ask":"count"`:              `{"id":1,"error":`,
		`{"ask":"count"} {"ask":"count"}`:    `more follows`,
		"{\"ask\":\"\xff\"}":                 `not UTF-8`,
		`{}`:                                 `ask: it is missing`,
		`{"ask":"cuont"}`:                    `did you mean \"count\"?`,
		`{"ask":"count","assumes":"a"}`:      `did you mean \"assume\"?`,
		`{"ask":"count","n":1}`:              `unknown field \"n\"`,
		`{"ask":"count","threads":1}`:        `a flag of cfsat ask itself`,
		`{"ask":"count","exact":"yes"}`:      `exact: expected true or false`,
		`{"ask":"count","assume":[true]}`:    `assume: expected names`,
		`{"ask":"count","assume":{"a":1}}`:   `assume: expected true or false`,
		`{"ask":"count","timeout":"soon"}`:   `timeout: expected`,
		`{"ask":"count","engine":"v8"}`:      `engine: expected one of`,
		`{"ask":"sample","n":-1}`:            `n: expected a whole number`,
		`{"ask":"sample","n":1.5}`:           `n: expected a whole number`,
		`{"ask":"sample","n":4000000000}`:    `"limit":true`,
		`{"ask":"count","seed":1}`:           `approx: it must be true`,
		`{"ask":"cnf","max_names":1}`:        `rename: it must be dp`,
		`{"ask":"solve","learning":"uip"}`:   `solver: only circuit`,
		`{"ask":"automaton","max_states":1}`: `"limit":true`,
		`{"ask":"solve","solver":"luck"}`:    `"error":`,

		`{"ask":"count","assume":"a","assume":"b"}`:      `assume: it is given twice`,
		`{"ask":"count","weights":"sheet.csv"}`:          `weights: expected an object`,
		`{"ask":"count","weights":{"a":1.5}}`:            `must be from 0 to 1`,
		`{"ask":"count","weights":{"a":1e999999999}}`:    `weights: expected a number`,
		`{"ask":"count","weights":{"a":0.5,"a":0.25}}`:   `two different weights`,
		`{"ask":"count","weights":{"a b":0.5}}`:          `is not one literal`,
		`{"ask":"count","weights":{},"unweighted":true}`: `cannot go with unweighted`,
	} {
		require.Contains(t, string(s.Answer(t.Context(), []byte(request))), want, request)
	}
}

func TestRequestsAboutACircuit(t *testing.T) {
	s := begin(t, "INPUT(a)\nINPUT(b)\nOUTPUT(x)\nOUTPUT(y)\nx = AND(a, b)\ny = NOT(z)\nz = XOR(a, b)", query.Options{})
	require.Equal(t, "x\t0\ny\t1\n", put(t, s, `{"ask":"count","assume":"-a","to":"text"}`).Text)
	require.Contains(t, put(t, s, `{"ask":"sample"}`).Error, `choose one with "signal"`)
	require.Equal(t, []map[string]bool{{"a": true, "b": false}}, put(t, s, `{"ask":"models","signal":"z","assume":"a"}`).Models)
	require.Equal(t, "1", put(t, s, `{"ask":"count","signal":"x"}`).Count)
	require.Contains(t, put(t, s, `{"ask":"count","signal":"w"}`).Error, `"w"`)
}

func TestASessionOutlivesItsLimits(t *testing.T) {
	s := begin(t, "p cnf 100 1\n1 2 0", query.Options{})
	require.True(t, put(t, s, `{"ask":"models"}`).Limit)
	late := put(t, s, `{"ask":"sample","n":100000,"timeout":"1ns"}`)
	require.Equal(t, reply{Error: "the time limit of 1ns was reached", Limit: true}, late)
	require.Equal(t, new(big.Int).Lsh(big.NewInt(3), 98).String(), put(t, s, `{"ask":"count"}`).Count)
}

func TestAnotherMissionTimeOnlyWeighsAgain(t *testing.T) {
	const tree = `<opsa-mef><define-fault-tree name="t"><define-gate name="top"><basic-event name="e"/></define-gate>
<define-basic-event name="e"><mul><float value="1e-4"/><system-mission-time/></mul></define-basic-event></define-fault-tree></opsa-mef>`
	parts := 0
	s := begin(t, tree, query.Options{Listener: query.Listener{Part: func(plan.Part) { parts++ }}})
	require.Equal(t, "219/250", put(t, s, `{"ask":"count","exact":true}`).Count)
	parts = 0
	for hours := range int64(20) { // more than a session keeps
		require.Equal(t, big.NewRat(hours, 10_000).RatString(), put(t, s, `{"ask":"count","exact":true,"mission_time":%d}`, hours).Count)
	}
	require.Zero(t, parts)
}

func FuzzRequests(f *testing.F) {
	for _, request := range []string{`{"ask":"count","assume":["a",-2],"id":{}}`, `{"ask":"best","n":2,"weights":{"a":"1/3"},"project":"a"}`} {
		f.Add(request)
	}
	s := begin(f, "p cnf 3 1\nc 1 a\n1 2 0", query.Options{})
	f.Fuzz(func(t *testing.T, request string) {
		require.NotContains(t, put(t, s, "%s", request).Error, "internal error")
		require.Equal(t, "6", put(t, s, `{"ask":"count"}`).Count)
	})
}

func BenchmarkCountsUnderAssumptions(b *testing.B) {
	text, err := os.ReadFile(oracle.Corpus(b, "feature-models/automotive01-kowal2016.dimacs"))
	require.NoError(b, err)
	g, err := querytest.Ask(b, string(text), query.Request{}).Grammar(b.Context())
	require.NoError(b, err)
	b.Run("in memory", func(b *testing.B) {
		for b.Loop() {
			count.Models(g)
		}
	})
	s, random := begin(b, string(text), query.Options{}), rand.New(rand.NewPCG(1, 1))
	require.NoError(b, s.Compile(b.Context()))
	literal := func() int { return formula.Lit(random.IntN(2 * g.Vars().Len())).DIMACS() }
	for _, topic := range []string{"count", "sample"} {
		b.Run(topic, func(b *testing.B) {
			for b.Loop() {
				s.Answer(b.Context(), fmt.Appendf(nil, `{"ask":%q,"assume":[%d,%d,%d]}`, topic, literal(), literal(), literal()))
			}
		})
	}
}
