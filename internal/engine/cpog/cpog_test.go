package cpog_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/engine/cpog"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

var engines = []compile.Engine{compile.Auto, compile.Pushdown, compile.Tables, compile.Search}

func grammarOf(t require.TestingT, f *formula.Formula, engine compile.Engine) *rules.Set {
	g, err := compile.Grammar(context.Background(), f, compile.Options{Engine: engine})
	require.NoError(t, err)
	return (*rules.Set)(g)
}

func proofOf(t require.TestingT, c *oracle.Clauses, set *rules.Set) string {
	var proof strings.Builder
	require.NoError(t, cpog.Write(context.Background(), &proof, c.List, set), c.DIMACS())
	return proof.String()
}

// certified returns the count that the proof of a grammar certifies, which must be the grammar's own.
func certified(t require.TestingT, c *oracle.Clauses, set *rules.Set) *big.Int {
	models, err := oracle.CheckCPOG(c.DIMACS(), proofOf(t, c, set))
	require.NoError(t, err, c.DIMACS())
	require.Equal(t, count.Models((*grammar.Grammar)(set)).String(), models.String(), c.DIMACS())
	return models
}

func requireTruthTable(t require.TestingT, c *oracle.Clauses) {
	want := len(oracle.Models(c.Formula()))
	for _, engine := range engines {
		require.EqualValues(t, want, certified(t, c, grammarOf(t, c.Formula(), engine)).Int64())
	}
}

func clauses(numVars int, list ...[]int) *oracle.Clauses {
	c := &oracle.Clauses{NumVars: numVars, List: make([][]formula.Lit, len(list))}
	for i, clause := range list {
		for _, n := range clause {
			c.List[i] = append(c.List[i], formula.FromDIMACS(n))
		}
	}
	return c
}

// random returns clauses each of which stays within a window of the variables.
func random(roll oracle.Dice, numVars, numClauses, length, window int) *oracle.Clauses {
	c := &oracle.Clauses{NumVars: numVars, List: make([][]formula.Lit, numClauses)}
	for i := range c.List {
		offset := formula.Lit(2 * roll(numVars-window+1))
		for range length {
			c.List[i] = append(c.List[i], offset+roll.Literal(window))
		}
	}
	return c
}

func corners() []*oracle.Clauses {
	return []*oracle.Clauses{
		clauses(0), clauses(3), clauses(1, []int{1}), clauses(2, []int{-2}, []int{-2, -2}),
		clauses(1, []int{1}, []int{-1}), clauses(2, []int{1, 2}, nil, []int{1, -1}), clauses(2, []int{2, 1, -2}),
		clauses(4, []int{3, 1, 3}, []int{2, -2}, []int{1, 3}, []int{-1}),
		clauses(2, []int{1, 2}, []int{1, -2}, []int{-1, 2}, []int{-1, -2}),
	}
}

func TestCorners(t *testing.T) {
	for _, c := range append(corners(), clauses(0, nil)) {
		requireTruthTable(t, c)
	}
}

func TestEveryEngineAgainstTruthTables(t *testing.T) {
	oracle.Check(t, 100, func(t require.TestingT, roll oracle.Dice) { requireTruthTable(t, roll.Structured()) })
}

// larger returns clauses that need a search, share nodes under different clauses, or are long.
func larger(roll oracle.Dice) (*oracle.Clauses, compile.Engine) {
	engine := []compile.Engine{compile.Auto, compile.Tables, compile.Search}[roll(3)]
	switch roll(8) {
	case 0:
		return random(roll, 60, 235+roll(40), 3, 60), compile.Search
	case 1:
		return random(roll, 80, 150+roll(120), 3, 6+roll(5)), engine
	case 2:
		return random(roll, 24, 50+roll(60), 3, 24), engine
	case 3:
		return roll.Disguised(roll.Colouring(8, 10+roll(14), 3+roll(2)), roll(3)), engine
	case 4:
		return roll.Disguised(roll.Placement(5+roll(2), 5), roll(3)), engine
	case 5:
		return roll.Disguised(roll.Definitions(8, 10+roll(25)), roll(12)), engine
	case 6:
		return roll.Disguised(conflicts(roll, 12, 6, 520+roll(150)), 0), engine
	}
	return random(roll, 100, 30+roll(40), 2+roll(2), 4), compile.Auto
}

// conflicts returns choices among some values, of which random pairs exclude each other.
func conflicts(roll oracle.Dice, choices, values, pairs int) *oracle.Clauses {
	c := roll.Placement(choices, values)
	c.List = c.List[:choices]
	for range pairs {
		c.List = append(c.List, []formula.Lit{roll.Literal(c.NumVars) | 1, roll.Literal(c.NumVars) | 1})
	}
	return c
}

func TestLargerFormulas(t *testing.T) {
	for seed := range 80 {
		c, engine := larger(oracle.Seeded(seed))
		certified(t, c, grammarOf(t, c.Formula(), engine))
	}
}

// awkwardBounds are terms that cpog-check would add wrongly: at all, in this order, and in either.
var awkwardBounds = [][2]int{{800_000_001, 200_001_023}, {1_009_765_625, 1_953_125}, {1_009_765_625, 1_009_765_625 + 2*9_765_625}}

// belowEither says that a number of 30 bits is below one bound or another, by the last variable.
func belowEither(t require.TestingT, bounds [2]int) (*oracle.Clauses, *rules.Set) {
	const bits = 30
	c, r := clauses(bits+1), rules.NewRecorder()
	below := func(when formula.Lit, bound int) rules.Symbol {
		words, free, prefix := r.Word(nil, nil), []formula.Var(nil), []formula.Lit{when.Not()}
		for v := range formula.Var(bits) {
			if (bound-1)>>v&1 == 0 {
				words = r.Mul(r.Word([]formula.Lit{v.Lit(false)}, nil), words)
			} else {
				words = r.Add(r.Mul(r.Word([]formula.Lit{v.Lit(true)}, nil), words), r.Word([]formula.Lit{v.Lit(false)}, free))
			}
			free = append(free, v)
		}
		for _, v := range slices.Backward(free) {
			if clause := append(slices.Clone(prefix), v.Lit(false)); (bound-1)>>v&1 == 0 {
				c.List = append(c.List, clause)
			} else {
				prefix = clause
			}
		}
		return r.Mul(r.Word([]formula.Lit{when}, nil), words)
	}
	last := formula.Var(bits).Lit(true)
	set, err := r.Finish(r.Add(below(last, bounds[0]), below(last.Not(), bounds[1])), oracle.Names(bits+1), false)
	require.NoError(t, err)
	return c, set
}

func TestASumThatIsGroupedInAnotherWay(t *testing.T) {
	for _, bounds := range awkwardBounds {
		c, set := belowEither(t, bounds)
		require.EqualValues(t, bounds[0]+bounds[1], certified(t, c, set).Int64())
	}
}

// repeated returns the same models with so many clauses that the prover works with backbones.
func repeated(c *oracle.Clauses) *oracle.Clauses {
	return &oracle.Clauses{NumVars: c.NumVars, List: slices.Repeat(c.List, 1+40*c.NumVars/(1+len(c.List)))}
}

func TestManyClausesForEachVariable(t *testing.T) {
	for seed := range 16 {
		c, engine := larger(oracle.Seeded(seed))
		certified(t, repeated(c), grammarOf(t, c.Formula(), engine))
	}
}

func TestLongSearches(t *testing.T) {
	for _, c := range []*oracle.Clauses{
		oracle.Seeded(1).Placement(8, 7),
		random(oracle.Seeded(2), 150, 640, 3, 150),
		random(oracle.Seeded(3), 400, 1450, 3, 14),
		random(oracle.Seeded(4), 60, 190, 3, 60),
	} {
		certified(t, c, grammarOf(t, c.Formula(), compile.Search))
	}
}

// Clause learning alone writes over three times as much for these.
func TestRandomClausesHaveShortProofs(t *testing.T) {
	c := random(oracle.Seeded(5), 200, 920, 3, 200)
	set := grammarOf(t, c.Formula(), compile.Auto)
	certified(t, c, set)
	require.Less(t, len(proofOf(t, c, set)), 200_000)
}

func TestLookingAheadInClausesOfAnyLength(t *testing.T) {
	oracle.Check(t, 60, func(t require.TestingT, roll oracle.Dice) {
		c, seeded := clauses(14), oracle.Seeded(roll(1<<20))
		for _, length := range [2]int{3 + roll(2), 4 + roll(5)} {
			c.List = append(c.List, random(seeded, 14, 20+roll(20), length, 14).List...)
		}
		requireTruthTable(t, c)
	})
}

// Both values of x leave c & (a | b), by different clauses. With x, the reason for a | b
// goes through s | u, which does not hold without x. So that lemma must be proved again.
func TestANodeThatIsSharedUnderDifferentClauses(t *testing.T) {
	const x, a, b, c, s, u, numVars = 1, 2, 3, 4, 5, 6, 80
	list := [][]int{{-x, c}, {-x, s, u}, {-x, a, b, -s}, {-x, a, b, -u}, {x, a, b}, {x, c, a}, {x, c, -a}}
	r, idle := rules.NewRecorder(), []formula.Var(nil)
	for v := u + 1; v <= numVars; v++ {
		list, idle = append(list, []int{a, b, s, v}), append(idle, formula.Var(v-1))
	}
	word := func(free int, fixed ...int) rules.Symbol {
		return r.Word(clauses(0, fixed).List[0], []formula.Var{formula.Var(free - 1)}[:min(free, 1)])
	}
	shared := r.Add(word(b, a, c), word(0, -a, b, c))
	with, without := r.Mul(word(0, x), r.Add(word(u, s), word(0, -s, u))), r.Mul(word(s, -x), word(u))
	set, err := r.Finish(r.Mul(r.Add(r.Mul(with, shared), r.Mul(without, shared)), r.Word(nil, idle)), oracle.Names(numVars), false)
	require.NoError(t, err)
	require.Equal(t, new(big.Int).Lsh(big.NewInt(3*3+4*3), numVars-u), certified(t, clauses(numVars, list...), set))
}

// scramble records some models as unions and concatenations that no engine would choose:
// of any halves of the models, of those with a cube and the others, and of any independent parts.
func scramble(roll oracle.Dice, r *rules.Recorder, models [][]formula.Lit) rules.Symbol {
	width := len(models[0])
	if len(models) == 1 {
		return r.Word(models[0], nil)
	}
	for cut := 1; cut < width; cut += 1 + roll(2) {
		var fronts, backs [][]formula.Lit
		for _, model := range models {
			fronts, backs = append(fronts, model[:cut]), append(backs, model[cut:])
		}
		if fronts, backs = distinct(fronts), distinct(backs); len(fronts)*len(backs) == len(models) {
			return r.Mul(scramble(roll, r, fronts), scramble(roll, r, backs))
		}
	}
	some, cut := models[roll(len(models))], 1+roll(len(models)-1)
	sides := [2][][]formula.Lit{models[:cut], models[cut:]}
	from := roll(2) * roll(width)
	to := min(from+1+roll(3), width)
	lacksCube := func(model []formula.Lit) bool { return !slices.Equal(model[from:to], some[from:to]) }
	if slices.ContainsFunc(models, lacksCube) && roll(8) < 7 {
		sides[0] = slices.DeleteFunc(slices.Clone(models), lacksCube)
		sides[1] = slices.DeleteFunc(slices.Clone(models), func(model []formula.Lit) bool { return !lacksCube(model) })
	}
	return r.Add(scramble(roll, r, sides[0]), scramble(roll, r, sides[1]))
}

func distinct(models [][]formula.Lit) [][]formula.Lit {
	return slices.CompactFunc(oracle.Sorted(slices.Values(models)), slices.Equal)
}

func TestGrammarsOfAnyShape(t *testing.T) {
	oracle.Check(t, 200, func(t require.TestingT, roll oracle.Dice) {
		c := random(roll, 8, roll(14), 2+roll(2), 3+roll(6))
		if roll(2) == 1 {
			c = random(roll, 11, 50+roll(40), 4, 11)
		}
		f, r := c.Formula(), rules.NewRecorder()
		start, models := r.Zero(), oracle.Models(f)
		if len(models) > 0 {
			start = scramble(oracle.Seeded(roll(1000)), r, models)
		}
		set, err := r.Finish(start, f.Vars(), false)
		require.NoError(t, err)
		if roll(4) == 3 {
			c = repeated(c)
		}
		require.EqualValues(t, len(models), certified(t, c, set).Int64())
	})
}

func TestAWrongGrammarGetsNoProof(t *testing.T) {
	oracle.Check(t, 300, func(t require.TestingT, roll oracle.Dice) {
		right, wrong := random(roll, 9, 10+roll(25), 3, 9), &oracle.Clauses{NumVars: 9}
		if wrong.List = slices.Concat(right.List, random(roll, 9, 1, 3, 9).List); roll(2) == 0 {
			right, wrong = wrong, right
		}
		err := cpog.Write(context.Background(), io.Discard, right.List, grammarOf(t, wrong.Formula(), engines[roll(4)]))
		if len(oracle.Models(right.Formula())) == len(oracle.Models(wrong.Formula())) {
			require.NoError(t, err)
		} else {
			require.ErrorIs(t, err, cpog.ErrDisagree)
		}
	})
}

func TestTheCheckerRejectsDamage(t *testing.T) {
	c := clauses(5, []int{1, 2, 3}, []int{-1, 4}, []int{-2, -4, 5}, []int{-3, -5})
	proof := proofOf(t, c, grammarOf(t, c.Formula(), compile.Tables))
	lines := slices.Collect(strings.Lines(proof))
	for i, line := range lines {
		damaged := func(replacement string) error {
			_, err := oracle.CheckCPOG(c.DIMACS(), strings.Join(lines[:i], "")+replacement+strings.Join(lines[i+1:], ""))
			return err
		}
		require.NoError(t, damaged(line))
		require.Error(t, damaged(""), "without %q", line)
		if words := strings.Fields(line); words[0] != "r" {
			require.Error(t, damaged(strings.Join(words[:len(words)-2], " ")+" 0\n"), "without the end of %q", line)
		}
	}
}

func TestTheCheckerRejectsAWrongCount(t *testing.T) {
	c := clauses(3, []int{1, 2}, []int{-2, 3})
	proof := proofOf(t, c, grammarOf(t, c.Formula(), compile.Auto))
	for _, other := range []*oracle.Clauses{clauses(3, []int{1, 2}, []int{3}), clauses(3, []int{1, 2}, []int{-2, 3, 1})} {
		_, err := oracle.CheckCPOG(other.DIMACS(), proof)
		require.Error(t, err, "the proof of other clauses")
	}
	for dimacs, forged := range map[string]string{
		"p cnf 2 1\n1 2 0\n": "2 s 3 1 2 0\nr 3\n5 a 3 0 3 4 1 0\nd 1 5 2 0\n", // counts 1 & 2 twice
		"p cnf 1 1\n1 0\n":   "2 p 2 1 1 0\nr 2\n5 a 2 0 1 2 0\nd 1 5 3 0\n",   // halves twice
	} {
		_, err := oracle.CheckCPOG(dimacs, forged)
		require.Regexp(t, "no conflict|share a variable", err)
	}
}

func TestTheOutsideCheckerAgrees(t *testing.T) {
	checker, folder := oracle.Tool(t, "cpog-check"), t.TempDir()
	dimacs, proof := filepath.Join(folder, "a.cnf"), filepath.Join(folder, "a.cpog")
	checkGrammar := func(c *oracle.Clauses, set *rules.Set) {
		require.NoError(t, errors.Join(os.WriteFile(dimacs, []byte(c.DIMACS()), 0o666), os.WriteFile(proof, []byte(proofOf(t, c, set)), 0o666)))
		printed, err := exec.Command(checker, dimacs, proof).Output()
		printed = printed[max(bytes.LastIndex(printed, []byte("Looking for")), 0):]
		require.NoError(t, err, "%s%s", c.DIMACS(), printed)
		require.Contains(t, string(printed), "FULL-PROOF SUCCESS")
		require.Contains(t, string(printed), fmt.Sprintf("Regular model count = %v\n", count.Models((*grammar.Grammar)(set))))
	}
	check := func(c *oracle.Clauses, engine compile.Engine) { checkGrammar(c, grammarOf(t, c.Formula(), engine)) }
	for _, c := range corners() {
		check(c, compile.Auto)
	}
	for _, bounds := range awkwardBounds {
		checkGrammar(belowEither(t, bounds))
	}
	for seed := range 20 {
		check(oracle.Seeded(seed).Structured(), engines[seed%len(engines)])
		check(repeated(oracle.Seeded(seed).Structured()), compile.Tables)
		check(larger(oracle.Seeded(seed)))
	}
}

// A long graph must not cost each clause the way to the root.
func TestTheProofOfAChainIsNearlyLinear(t *testing.T) {
	size := func(n int) int {
		c := clauses(n)
		for v := range formula.Var(n - 2) {
			c.List = append(c.List, []formula.Lit{v.Lit(true), (v + 1).Lit(false), (v + 2).Lit(true)})
		}
		c.List = append(c.List, []formula.Lit{0, formula.Var(n - 1).Lit(true)})
		set := grammarOf(t, c.Formula(), compile.Tables)
		if n < 1000 {
			certified(t, c, set)
		}
		return len(strings.Fields(proofOf(t, c, set)))
	}
	require.Less(t, size(24_000), 2*80*size(300))
}

type brokenDisk struct{}

func (brokenDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestFailuresReachTheCaller(t *testing.T) {
	c := clauses(2, []int{1, 2})
	set := grammarOf(t, c.Formula(), compile.Auto)
	require.ErrorIs(t, cpog.Write(context.Background(), brokenDisk{}, c.List, set), io.ErrShortWrite)
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	require.ErrorIs(t, cpog.Write(ctx, io.Discard, c.List, set), context.Canceled)
}
