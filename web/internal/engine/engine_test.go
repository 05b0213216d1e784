package engine

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/query/counting"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func sessionOf(text string) *Session { return &Session{Files: []File{{"formula", []byte(text)}}} }

type outcome[T any] struct {
	Reply T
	Fault *fault
}

func try[T any](t require.TestingT, s *Session, format string, args ...any) (o outcome[T]) {
	require.NoError(t, json.Unmarshal([]byte(s.Answer(context.Background(), fmt.Sprintf(format, args...))), &o))
	return o
}

func put[T any](t require.TestingT, s *Session, format string, args ...any) T {
	o := try[T](t, s, format, args...)
	require.Nil(t, o.Fault)
	return o.Reply
}

func refusal(t *testing.T, s *Session, request string) fault {
	o := try[json.RawMessage](t, s, "%s", request)
	require.NotNil(t, o.Fault)
	return *o.Fault
}

// isModel reports whether a word gives each variable one value, and those make f true.
func isModel(f *formula.Formula, tape []occurrence, word string) bool {
	values := map[formula.Var]byte{}
	for i, o := range tape {
		if earlier, seen := values[o.Variable]; seen && earlier != word[i] {
			return false
		}
		values[o.Variable] = word[i]
	}
	return oracle.Holds(f, func(v formula.Var) bool { return values[v] == '1' })
}

func TestARunAcceptsJustTheModels(t *testing.T) {
	oracle.Check(t, 60, func(t require.TestingT, roll oracle.Dice) {
		text := roll.Formula(4, 7).String()
		f, s := oracle.Parse(t, text), sessionOf(text)
		models := len(oracle.Models(f))
		require.Equal(t, strconv.Itoa(models), put[counts](t, s, `{"ask":"count"}`).Totals[0].Count)

		first := put[run](t, s, `{"ask":"run","seed":%d}`, roll(100))
		require.Equal(t, models > 0, first.Ending == accepted)
		for range 24 {
			word := []byte(first.Word)
			for i := range word {
				word[i] ^= byte(roll(4) / 3)
			}
			r := put[run](t, s, `{"ask":"run","word":%q}`, word)
			require.Equal(t, isModel(f, r.Tape, string(word)), r.Ending == accepted)
			if r.Ending == accepted {
				require.Len(t, r.Steps, len(word)+1)
				require.Empty(t, r.Steps[len(word)].Stack)
			}
		}
	})
}

func TestARunShowsItsStackInTheStatesThatAreDrawn(t *testing.T) {
	s := sessionOf("x1 | (x2 & x3 | -x3 & -x1)")
	r := put[run](t, s, `{"ask":"run","word":"01110"}`)
	dot := put[picture](t, s, `{"ask":"stage","stage":"pda"}`).DOT
	for i, stack := range [][]int{{0}, {0}, {0, 2}, {0}, {}} {
		require.Equal(t, stack, r.Steps[i+1].Stack)
		require.Contains(t, dot, fmt.Sprintf(" %d -> %d ", r.Steps[i].State, r.Steps[i+1].State))
	}
	require.Equal(t, mismatch, put[run](t, s, `{"ask":"run","word":"01111"}`).Ending)
	require.Equal(t, stuck, put[run](t, s, `{"ask":"run","word":"00110"}`).Ending)
}

func TestARunCarriesWhatCannotBeRepaired(t *testing.T) {
	const text = "(a | b | c) & (-a | -b | c) & (a | -b | -c)"
	s, f := sessionOf(text), oracle.Parse(t, text)
	for n := range 1 << 9 {
		r := put[run](t, s, `{"ask":"run","word":"%09b"}`, n)
		if require.Equal(t, isModel(f, r.Tape, r.Word), r.Ending == accepted); r.Ending == accepted {
			require.Len(t, r.Steps[9].Carried, 2)
		}
	}
}

func TestARepairIsOfferedOnlyIfItKeepsTheCount(t *testing.T) {
	for text, equivalent := range map[string]bool{
		"(a | b)\n(-a | -b)":                            true,
		"p cnf 2 2\n1 2 0\n-1 -2 0":                     true,
		"p cnf 3 2\n1 2 0\n-1 -2 0":                     false,
		"p cnf 2 2\nc p show 1 0\n1 2 0\n-1 -2 0":       false,
		"p cnf 2 2\nc p weight 1 0.3 0\n1 2 0\n-1 -2 0": false,
	} {
		o := put[orders](t, sessionOf(text), `{"ask":"order"}`)
		require.Equal(t, equivalent, o.Equivalent, text)
		require.Equal(t, o.Written[0].Line+1, o.Written[2].Line)
		require.True(t, put[orders](t, sessionOf(o.Formula), `{"ask":"order"}`).ContextFree)
	}
}

func TestOneOutputsOrderCannotReplaceItsCircuit(t *testing.T) {
	const circuit = "INPUT(a)\nINPUT(b)\nOUTPUT(x)\nOUTPUT(y)\ny = OR(a, b)\nz = NAND(a, b)\nx = AND(y, z)"
	o := put[orders](t, sessionOf(circuit), `{"ask":"order"}`)
	require.True(t, o.Repairable && !o.ContextFree)
	require.False(t, o.Equivalent)
}

func TestEveryOutputOfEveryExampleAnswersAlike(t *testing.T) {
	paths, err := filepath.Glob("../../../examples/*.*")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, ".csv") || strings.HasSuffix(path, ".md") }) {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		s := sessionOf(string(text))
		for output, total := range put[counts](t, s, `{"ask":"count"}`).Totals {
			kept := put[struct{ Reply counting.TotalJSON }](t, s, `{"ask":"relay","output":%d,"question":{"ask":"count"}}`, output).Reply
			want, err := strconv.ParseFloat(total.Count, 64)
			require.NoError(t, err)
			got, err := strconv.ParseFloat(kept.Count, 64)
			require.NoError(t, err)
			require.InDelta(t, want, got, want*1e-12, path)
			for _, stage := range []string{"plain", "extended", "pruned", "pda", "grammar"} {
				require.Contains(t, put[string](t, s, `{"ask":"dot","output":%d,"stage":%q}`, output, stage), "digraph", path)
			}
		}
	}
}

func TestTheGrammarStageIgnoresEarlierAssumptions(t *testing.T) {
	s := sessionOf("a | b")
	want := put[picture](t, sessionOf("a | b"), `{"ask":"stage","stage":"grammar"}`)
	put[relayed](t, s, `{"ask":"relay","question":{"ask":"sample","assume":{"a":false}}}`)
	require.Equal(t, want, put[picture](t, s, `{"ask":"stage","stage":"grammar"}`))
}

func TestOnlyTextGoesToTheEditor(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte("\ufeffa |\r\n\tb"))
	require.NoError(t, err)
	require.NoError(t, w.Close())
	require.Equal(t, "a |\n\tb", put[string](t, sessionOf(packed.String()), `{"ask":"text"}`))
	for _, text := range []string{"a\x01", "aig 1 1 0 1 0\n2\n", strings.Repeat("a\n", maxEditable)} {
		require.Nil(t, put[*string](t, sessionOf(text), `{"ask":"text"}`))
	}
}

func TestFaultsHavePlaces(t *testing.T) {
	f := refusal(t, sessionOf("a &\n(b | )"), `{"ask":"read"}`)
	require.Equal(t, []int{2, 6}, []int{f.Line, f.Column})

	s := sessionOf("a | b")
	s.Weights = &File{"sheet.csv", []byte("name,probability\na,0.5\nc,0.5\n")}
	require.Equal(t, "sheet.csv", refusal(t, s, `{"ask":"read"}`).File)

	s = sessionOf("p cnf 2 2\n1 2 0\n")
	s.Weights = &File{"sheet.csv", []byte("name,probability\n1,0.5\n")}
	warnings := put[summary](t, s, `{"ask":"read"}`).Warnings
	require.Len(t, warnings, 2)
	require.Equal(t, 1, warnings[0].Line)
	require.Contains(t, warnings[1].Message, "no row")
}

func TestWhatIsTooLargeSaysSo(t *testing.T) {
	s := sessionOf(put[string](t, &Session{}, `{"ask":"generate","recipe":{"length":3000,"shape":"deep","seed":1}}`))
	require.Nil(t, put[orders](t, s, `{"ask":"order"}`).Written)
	for _, stage := range []string{"plain", "grammar"} {
		p := put[picture](t, s, `{"ask":"stage","stage":%q}`, stage)
		require.Empty(t, p.DOT)
		require.Greater(t, p.Size, int64(maxDrawnStates))
	}
	for request, want := range map[string]string{
		`{"ask":"run"}`:                                  "too many to step through",
		`{"ask":"dot","stage":"plain"}`:                  "more than the page's limit",
		`{"ask":"generate","recipe":{"length":1000001}}`: "at most 1000000",
		`{"ask":"order","output":1}`:                     "no output number 2",
		`{"ask":"stage","stage":"next"}`:                 "unknown stage",
		`{"ask":"nothing"}`:                              "unknown request",
	} {
		require.Contains(t, refusal(t, s, request).Message, want)
	}
}
