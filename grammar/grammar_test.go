package grammar_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/order"
	"github.com/cfsat/cfsat/parser"
	"github.com/cfsat/cfsat/pda"
)

// The context-free path, stage by stage.
func ExampleBitsFromPDA() {
	doc, _ := parser.Parse("x1 & (x2 | x1)", parser.Options{})
	o, _ := order.Of(doc.Formula)
	a, _ := automaton.New(doc.Formula, o, automaton.Pruned)
	p, _ := pda.New(a)
	g, _ := grammar.BitsFromPDA(context.Background(), p)
	_ = g.WriteCFG(os.Stdout)
	// Output:
	// # cfsat grammar of bits, one for each occurrence
	// S -> '1' N1
	// N1 -> '0' '1' | '1' '1'
}

func fromPDA(t require.TestingT, f *formula.Formula) *grammar.Grammar {
	g, err := grammar.FromPDA(context.Background(), oracle.PDA(t, f))
	require.NoError(t, err)
	return g
}

// derivations expands the JSON form, and requires that every rule be of use.
func derivations(t require.TestingT, encoded []byte) []string {
	var g struct {
		Start string
		Rules []struct {
			Head string
			Body []struct{ Terminal, Nonterminal string }
		}
	}
	require.NoError(t, json.Unmarshal(encoded, &g))
	used := map[int]bool{}
	var derive func(head string) []string
	derive = func(head string) (all []string) {
		for i, rule := range g.Rules {
			if rule.Head != head {
				continue
			}
			words := []string{""}
			for _, symbol := range rule.Body {
				endings, longer := append(derive(symbol.Nonterminal), strings.Fields(symbol.Terminal)...), []string{}
				for _, word := range words {
					for _, ending := range endings {
						longer = append(longer, word+" "+ending)
					}
				}
				words = longer
			}
			all, used[i] = append(all, words...), len(words) > 0
			require.NotEmpty(t, words)
		}
		return all
	}
	words := derive(g.Start)
	require.Len(t, used, len(g.Rules))
	return words
}

func spelled(vars *formula.Vars, models [][]formula.Lit) (words []string) {
	for _, model := range models {
		var literals []string
		for _, l := range model {
			literals = append(literals, strings.Repeat("-", int(l&1))+vars.Name(l.Var()))
		}
		words = append(words, sortedWord(strings.Join(literals, " ")))
	}
	return words
}

func sortedWord(word string) string { return strings.Join(slices.Sorted(strings.FieldsSeq(word)), " ") }

func requireEachModelOnce(t require.TestingT, f *formula.Formula) {
	var encoded bytes.Buffer
	require.NoError(t, fromPDA(t, f).WriteJSON(&encoded))
	words := derivations(t, encoded.Bytes())
	for i := range words {
		words[i] = sortedWord(words[i])
	}
	require.ElementsMatch(t, spelled(f.Vars(), oracle.Models(f)), words, "%v", f)
}

func TestDerivesEachModelOnce(t *testing.T) {
	for f := range oracle.Tiny(4) {
		requireEachModelOnce(t, f)
	}
	oracle.Check(t, 1000, func(t require.TestingT, roll oracle.Dice) {
		f, _ := roll.Question(roll.Formula(6, 14))
		requireEachModelOnce(t, f)
		require.Equal(t, oracle.Models(f), oracle.Models(fromPDA(t, f).Formula()))
	})
}

func TestBitsAreTheWordsOfThePDA(t *testing.T) {
	oracle.Check(t, 500, func(t require.TestingT, roll oracle.Dice) {
		p := oracle.PDA(t, roll.Formula(5, 7))
		g, err := grammar.BitsFromPDA(context.Background(), p)
		require.NoError(t, err)
		var encoded bytes.Buffer
		require.NoError(t, g.WriteJSON(&encoded))
		var want, got []string
		for word := range oracle.Words(p.Automaton().Order().Len()) {
			if p.Accepts(word) {
				want = append(want, strings.NewReplacer("true", "1", "false", "0", " ", "", "[", "", "]", "").Replace(fmt.Sprint(word)))
			}
		}
		for _, word := range derivations(t, encoded.Bytes()) {
			got = append(got, strings.ReplaceAll(word, " ", ""))
		}
		require.ElementsMatch(t, want, got)
	})
}

const nltkScript = `
import json, sys, nltk
from nltk.parse.generate import generate
print(json.dumps([[" ".join(sorted(w)) for w in generate(nltk.CFG.fromstring(g))] for g in json.load(sys.stdin)]))
`

func TestNLTKGeneratesTheModels(t *testing.T) {
	pythons := slices.DeleteFunc([]string{"python3", "/usr/bin/python3"}, func(python string) bool {
		return exec.Command(python, "-c", "import nltk").Run() != nil
	})
	if len(pythons) == 0 {
		t.Skip("NLTK is not installed")
	}
	formulas := []*formula.Formula{oracle.Parse(t, "true"), oracle.Parse(t, "a & -a"), oracle.Parse(t, `"it's" | 'q"' & "a|b#"`)}
	for seed := range 100 {
		formulas = append(formulas, oracle.Seeded(seed).Formula(6, 14))
	}
	var texts []string
	for _, f := range formulas {
		var text strings.Builder
		require.NoError(t, fromPDA(t, f).WriteCFG(&text))
		texts = append(texts, text.String())
	}
	input, err := json.Marshal(texts)
	require.NoError(t, err)
	process := exec.Command(pythons[0], "-c", nltkScript)
	process.Stdin, process.Stderr = bytes.NewReader(input), os.Stderr
	output, err := process.Output()
	require.NoError(t, err)
	var words [][]string
	require.NoError(t, json.Unmarshal(output, &words))
	for i, f := range formulas {
		require.ElementsMatch(t, spelled(f.Vars(), oracle.Models(f)), words[i], "%v", f)
	}
}

func TestAssumeOnAnEmptyWord(t *testing.T) {
	g, err := fromPDA(t, oracle.Parse(t, "true")).Assume()
	require.NoError(t, err)
	require.EqualValues(t, 1, count.Models(g).Int64())
}
