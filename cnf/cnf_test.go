package cnf_test

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/parser"
)

func ExampleConvert() {
	doc, _ := parser.Parse("a & b & c | x & y & z", parser.Options{})
	clauses, _ := cnf.Convert(context.Background(), doc.Formula, cnf.Options{})
	_ = clauses.Formula().WriteText(os.Stdout)
	// Output: (a | _1) & (b | _1) & (c | _1) & (x | -_1) & (y | -_1) & (z | -_1)
}

var methods = []cnf.Method{cnf.Auto, cnf.None, cnf.Tseitin, cnf.Polarity, cnf.Greedy, cnf.DP}

func measure(t require.TestingT, f *formula.Formula, options cnf.Options) cnf.Size {
	size, err := cnf.Measure(context.Background(), f, options)
	require.NoError(t, err)
	return size
}

func clausesOf(t require.TestingT, f *formula.Formula, method cnf.Method) int64 {
	return measure(t, f, cnf.Options{Method: method, NoSimplify: true}).Clauses.Int64()
}

func conjunction(prefix string, n int) string {
	return "(" + strings.ReplaceAll(strings.Join(slices.Collect(oracle.Names(n).Names()), " & "), "x", prefix) + ")"
}

func TestPublishedClauseCounts(t *testing.T) {
	require.EqualValues(t, 8, clausesOf(t, oracle.Parse(t, "(r <-> s) <-> (r <-> s)"), cnf.None))

	pairs := oracle.Parse(t, "(A1&A2) | (B1&B2) | (C1&C2)")
	require.EqualValues(t, 8, clausesOf(t, pairs, cnf.None))
	require.EqualValues(t, 7, clausesOf(t, pairs, cnf.Polarity))
	require.EqualValues(t, 10, clausesOf(t, pairs, cnf.Tseitin))

	triples := oracle.Parse(t, "(x1&x2&x3) | (y1&y2&y3)")
	require.EqualValues(t, 9, clausesOf(t, triples, cnf.None))
	for _, method := range []cnf.Method{cnf.Auto, cnf.Greedy, cnf.DP} {
		require.EqualValues(t, 6, clausesOf(t, triples, method), method)
	}

	f := oracle.Parse(t, fmt.Sprintf("(%s | %s) & (%s | %s)", conjunction("p", 4), conjunction("q", 2), conjunction("r", 2), conjunction("s", 100)))
	require.EqualValues(t, 208, clausesOf(t, f, cnf.None))
	for names, want := range map[int]int64{1: 110, 2: 108} {
		require.Equal(t, want, measure(t, f, cnf.Options{Method: cnf.DP, MaxNames: names}).Clauses.Int64())
	}
}

// mirroredEquivalences is ILTP's SYJ206.
func mirroredEquivalences(t *testing.T, n int) *formula.Formula {
	names := slices.Collect(oracle.Names(n).Names())
	forward := strings.Join(names, " <-> ")
	slices.Reverse(names)
	return oracle.Parse(t, "("+forward+") <-> ("+strings.Join(names, " <-> (")+strings.Repeat(")", n))
}

func TestNestedEquivalencesStayShared(t *testing.T) {
	require.LessOrEqual(t, clausesOf(t, mirroredEquivalences(t, 20), cnf.DP), int64(78))
	deep := mirroredEquivalences(t, 200)
	require.Equal(t, 400, measure(t, deep, cnf.Options{Method: cnf.None, NoSimplify: true}).Clauses.BitLen())
	_, err := cnf.Convert(context.Background(), deep, cnf.Options{Method: cnf.None, NoSimplify: true})
	require.ErrorContains(t, err, "about 2^399 clauses")
	_, err = cnf.Convert(context.Background(), deep, cnf.Options{Method: cnf.DP, Tree: true})
	require.ErrorIs(t, err, formula.ErrTooLarge)
}

func TestEveryMethodKeepsTheModels(t *testing.T) {
	oracle.Check(t, 600, func(t require.TestingT, roll oracle.Dice) {
		f := roll.Formula(5, 10)
		for _, method := range methods {
			options := cnf.Options{Method: method, PreserveCount: roll(2) == 1, NoSimplify: roll(2) == 1, Tree: roll(4) == 3, MaxClauses: 2000}
			size := measure(t, f, options)
			c, err := cnf.Convert(context.Background(), f, options)
			if err != nil {
				require.ErrorIs(t, err, formula.ErrTooLarge)
				continue
			}
			requireSize(t, size, c, options.NoSimplify)
			var dimacs strings.Builder
			require.NoError(t, c.WriteDIMACS(&dimacs))
			read := oracle.Parse(t, dimacs.String())
			if c.NumVars() <= 10 {
				require.Equal(t, oracle.Models(f), oracle.Models(read), "%v, %+v", f, options)
			}
			if options.PreserveCount || method == cnf.Tseitin {
				read = c.Formula()
			}
			count, err := compile.Count(context.Background(), read, compile.Options{Engine: compile.Search})
			require.NoError(t, err)
			require.Len(t, oracle.Models(f), int(count.Int64()), "%v, %+v", f, options)
		}
	})
}

func requireSize(t require.TestingT, size cnf.Size, c *cnf.CNF, exactly bool) {
	require.Equal(t, size.Variables, c.NumVars())
	require.LessOrEqual(t, int64(c.Len()), size.Clauses.Int64())
	if !exactly {
		return
	}
	literals, symbols := 0, -1
	for i := range c.Len() {
		for _, l := range c.Clause(i) {
			literals, symbols = literals+1, symbols+2+int(l&1)
		}
	}
	require.Equal(t, fmt.Sprint(c.Len(), literals, max(symbols, 1)), fmt.Sprint(size.Clauses, size.Literals, size.Symbols))
}

func TestSimplification(t *testing.T) {
	c, err := cnf.Convert(context.Background(), oracle.Parse(t, "(a | b & -a | b & c | false) & (b | a)"), cnf.Options{Method: cnf.None})
	require.NoError(t, err)
	require.Equal(t, "(a | b) & (a | b | c)", c.Formula().String())
}

func TestAutoLeavesACNFAlone(t *testing.T) {
	const text = "(b | a | a) & (c | -c) & false & (b | a | a) & d"
	c, err := cnf.Convert(context.Background(), oracle.Parse(t, text), cnf.Options{})
	require.NoError(t, err)
	require.Equal(t, text, c.Formula().String())
}

func TestAutoDoesNotSquareTheLength(t *testing.T) {
	const depth = 50_000
	var text strings.Builder
	for i := range depth {
		fmt.Fprintf(&text, "a%d | b%[1]d & (", i)
	}
	size := measure(t, oracle.Parse(t, text.String()+"c"+strings.Repeat(")", depth)), cnf.Options{})
	require.Less(t, size.Literals.Int64(), int64(200*depth))
}

func TestHelpersAvoidUsersNames(t *testing.T) {
	c, err := cnf.Convert(context.Background(), oracle.Parse(t, "_1 & b | __1 & c"), cnf.Options{Method: cnf.Tseitin})
	require.NoError(t, err)
	require.Equal(t, []string{"_1", "b", "__1", "c", "___1", "___2"}, slices.Collect(c.Formula().Vars().Names()))
}

// minterms is the disjunction of some full terms over n variables.
func minterms(t *testing.T, n int, chosen func(row int) bool) *formula.Formula {
	var terms []string
	for row := range 1 << n {
		var literals []string
		for v := range n {
			literals = append(literals, fmt.Sprintf("%sx%d", strings.Repeat("-", row>>v&1), v))
		}
		if chosen(row) {
			terms = append(terms, strings.Join(literals, " & "))
		}
	}
	return oracle.Parse(t, strings.Join(terms, " | "))
}

func TestTheLimitIsOnTheClausesThatRemain(t *testing.T) {
	for _, f := range []*formula.Formula{
		minterms(t, 5, func(row int) bool { return row%3 == 0 }),
		minterms(t, 8, func(row int) bool { return row%5 < 2 }),
	} {
		require.Greater(t, measure(t, f, cnf.Options{Method: cnf.None}).Clauses.BitLen(), 25)
		c, err := cnf.Convert(context.Background(), f, cnf.Options{Method: cnf.None})
		require.NoError(t, err)
		require.Equal(t, oracle.Models(f), oracle.Models(c.Formula()))
	}
	oracle.Check(t, 600, func(t require.TestingT, roll oracle.Dice) {
		f, options := roll.Formula(4, 14), cnf.Options{Method: methods[1+roll(len(methods)-1)], MaxClauses: 50_000}
		whole, err := cnf.Convert(context.Background(), f, options)
		if err != nil || whole.Len() < 2 {
			return
		}
		options.MaxClauses = whole.Len()
		tight, err := cnf.Convert(context.Background(), f, options)
		require.NoError(t, err)
		require.Equal(t, whole.Formula().String(), tight.Formula().String())
		options.MaxClauses--
		_, err = cnf.Convert(context.Background(), f, options)
		require.ErrorIs(t, err, formula.ErrTooLarge)
	})
}

func TestAHopelessDistributionIsGivenUp(t *testing.T) {
	var terms []string
	for i := range 40 {
		terms = append(terms, fmt.Sprintf("a%d & b%[1]d", i))
	}
	_, err := cnf.Convert(context.Background(), oracle.Parse(t, strings.Join(terms, " | ")), cnf.Options{Method: cnf.None})
	require.ErrorContains(t, err, "1099511627776 clauses")
}

func TestTextKeepsEveryVariable(t *testing.T) {
	oracle.Check(t, 300, func(t require.TestingT, roll oracle.Dice) {
		f := roll.Formula(5, 8)
		c, err := cnf.Convert(context.Background(), f, cnf.Options{Method: methods[roll(len(methods))], PreserveCount: true})
		require.NoError(t, err)
		var text strings.Builder
		require.NoError(t, c.WriteText(&text))
		count, err := compile.Count(context.Background(), oracle.Parse(t, text.String()), compile.Options{})
		require.NoError(t, err)
		require.Len(t, oracle.Models(f), int(count.Int64()), "%v as %s", f, &text)
	})
}
