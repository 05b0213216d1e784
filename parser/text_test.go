package parser_test

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"

	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/parser"
)

func ExampleParse() {
	_, err := parser.Parse("(a | b & c", parser.Options{Name: "rules.txt"})
	fmt.Println(err)
	// Output:
	// rules.txt:1:1: this "(" is never closed
	//     (a | b & c
	//     ^
}

// requireReadings checks the formula that each input prints as.
func requireReadings(t *testing.T, readings map[string]string) {
	for input, want := range readings {
		require.Equal(t, want, oracle.Parse(t, input).String(), "%q", input)
	}
}

// requireFaults checks the beginning of each input's error, from its line number on.
func requireFaults(t *testing.T, faults map[string]string) {
	for input, want := range faults {
		_, err := parser.Parse(input, parser.Options{Name: "f"})
		var fault *parser.Error
		require.ErrorAs(t, err, &fault, "%.80q", input)
		require.True(t, strings.HasPrefix(err.Error(), "f:"+want), "%.80q: %v", input, err)
	}
}

func TestText(t *testing.T) {
	requireReadings(t, map[string]string{
		"a | b ^ c & -d":          "a | b ^ c & -d",
		"a -> b -> c":             "-a | (-b | c)",
		"a -> b <-> c | d":        "-a | b <-> c | d",
		"a <-> b <-> c":           "(a <-> b) <-> c",
		"NOT a And b oR c XOR d":  "-a & b | c ^ d",
		`!a && ~b || c /\ d \/ e`: "-a & -b | c & d | e",
		"¬a ∧ −b ∨ –c ⊕ ⊤ → ⊥ ↔ d":       "-(-a & -b | -c ^ true) | false <-> d",
		"--a & not not not b":            "a & -b",
		"$true & FALSE":                  "true & false",
		"android or notes and order":     "android | notes & order",
		`"a b" & 'or' & “c” & 变量 & x.1`:  `"a b" & "or" & c & 变量 & x.1`,
		"a | b\n\nb -> c // why\n# not":  "(a | b) & (-b | c)",
		"a |\n b\n & c % rest\n-d":       "(a | b & c) & -d",
		"(a\n| b)\n(c); d;;":             "(a | b) & c & d",
		"p => a + -b + (c | d) = 1":      "-p | a + -b + (c | d) = 1",
		"a + b + c < 2 & d + e + f > 1":  "a + b + c <= 1 & d + e + f >= 2",
		"a <= 1\na + b + c >= 1 <= 2\nd": "a <= 1 & a + b + c >= 1 <= 2 & d",
		"a + b <= 99999999999999999999":  "a + b <= 2",
		"input\n(a)":                     "input & a",
		"c | d\np & cnf":                 "(c | d) & (p & cnf)",
		"an\u0303o\u00a0& a\u00f1o":      "año & año",

		"Or(And(a, b), Not(c))":                    "a & b | -c",
		"and(a, b,)\nOr (c,\n d)\nImplies(a, c)":   "(a & b) & (c | d) & (-a | c)",
		"a\nOr(b)\nand (c)":                        "a | b & c",
		"Implies\n(a)":                             "Implies & a",
		"-Nand(a, b | c) ^ Nor(a, b) ^ Xnor(a, b)": "a & (b | c) ^ -(a | b) ^ (a <-> b)",
		"ITE(a, b, c)":                             "a & b | -a & c",
		"Equivalent(a, b) & Equivalent(a, b, c)":   "(a <-> b) & -(a + b + c >= 1 <= 2)",
		"a == b and c != d or e":                   "(a <-> b) & (c ^ d) | e",
		"a | b == 0":                               "a | b = 0",
		"a != 1":                                   "a ^ true",
		"(~a >> b) & (Not(a) << (b | c))":          "(a | b) & (-a | -(b | c))",
		"a & 1 | 0\n1 <-> b":                       "(a & true | false) & (true <-> b)",
		"x[0] | x[1, 2].y[-1] | \"x[0]\"":          `"x[0]" | "x[1,2].y[-1]" | "x[0]"`,
		"a + 2*b + c*2 + 0*d >= 3":                 "a + b + b + c + c >= 3",
		"a + b + c != 1":                           "-(a + b + c = 1)",
		"0 < a + b + c <= 2 & 2 >= d + 1 + e":      "a + b + c >= 1 <= 2 & d + true + e <= 2",
		"y != And(a, b)":                           "y ^ a & b",
	})
}

func TestTextFaults(t *testing.T) {
	requireFaults(t, map[string]string{
		"":              "1:1: the input is empty",
		"# nothing\n":   "1:1: the input is empty",
		"a b":           `1:3: expected an operator before "b"`,
		"a &\n":         `1:4: expected a variable or "(", found end of input`,
		"a & ; b":       `1:5: expected a variable or "(", found ";"`,
		"a\n (b | (c)":  `2:2: this "(" is never closed`,
		"(a\n b)":       `2:2: expected an operator before "b"`,
		"é | a)":        `1:6: this ")" closes nothing`,
		"a @ b":         `1:3: unexpected character '@'`,
		"a | 2":         `1:5: "2" is not a formula`,
		"a + b":         "1:3: a sum needs a comparison",
		"a + b & c = 1": "1:3: a sum needs a comparison",
		"a <= b":        `1:6: expected a whole number after "<=", found "b"`,
		"a <= 1 + b":    "1:8: only a number",
		"a & \"b\n\"":   "1:5: this quote is never closed",
		`""`:            "1:1: a name cannot be empty",
		"a &\x00 b":     "1:4: this is not a text file",
		"$maybe":        `1:1: expected a variable or "(", found "$maybe"`,

		"p v q":             `1:3: expected an operator before "v"; for or, write |`,
		"p v (q)":           `1:3: expected an operator before "v"; for or, write |`,
		"a*b + c":           "1:2: * only takes a whole number, as in a + 2*b >= 2; for and and or, write a & b | c",
		"a' & b":            "1:2: this quote is never closed; for not a, write -a",
		"a' & b'":           `1:2: expected an operator before " & b"; for not a, write -a`,
		"a & b >> c":        "1:7: languages group & and >> differently, so add brackets: (a & b) >> c or a & (b >> c)",
		"a >> b and c":      "1:8: languages group",
		"a >> b >> c":       "1:8: languages group",
		"a == b | c":        "1:8: languages group",
		"a and b & c == d":  "1:13: languages group",
		"a == b == c":       "1:8: languages group",
		"not a >> b":        "1:7: it is unclear how far",
		"a = b":             `1:5: expected a whole number after "=", found "b"; between formulas, write a == b`,
		"a - b >= 0":        `1:3: expected an operator before "-"; - means not`,
		"a + -2*b >= 0":     "1:6: a number cannot be negated",
		"a | -1":            "1:6: a number cannot be negated",
		"1000000001*a >= 1": "1:1: the coefficient is above the limit",
		"Foo(a, b)":         `1:1: "Foo" is no function`,
		"Implies(a)":        "1:8: Implies takes 2 arguments, not 1",
		"And(a, -)":         `1:9: expected a variable`,
		"Not(a, b)":         `1:6: expected an operator before ","; commas only part`,
		"And(a, b)\nOr(c)":  "2:1: this could be a new formula",
		"not[a]":            "1:4: unexpected character '['; brackets are",
		"x[a or b]":         "1:2: unexpected character '['",
		"a b\nc @ d":        `1:3: expected an operator`,
		"(a | b\nc & d":     `2:1: expected an operator before "c", or a ")" for the "(" of line 1`,

		strings.Repeat("(", 1_000_001) + "a": "1:1000001: brackets nest deeper than the limit",
	})
}

func TestSumsWithCoefficients(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		largest := []int{3, 30, 1000}[random.IntN(3)]
		coefficients, terms := make([]int, 1+random.IntN(6)), []string{}
		for i := range coefficients {
			coefficients[i] = random.IntN(largest + 1)
			terms = append(terms, fmt.Sprintf("%d*x%d", coefficients[i], i))
		}
		least, most, not := random.IntN(2*largest), random.IntN(4*largest), random.IntN(2*largest)
		text := fmt.Sprintf("%d <= %s < %d != %d", least, strings.Join(terms, " + "), most, not)
		f := oracle.Parse(t, text)
		for row := range 1 << len(terms) {
			values, sum := make([]bool, len(terms)), 0
			for i := range values {
				values[i] = row>>i&1 == 1
				sum += row >> i & 1 * coefficients[i]
			}
			require.Equal(t, least <= sum && sum < most && sum != not, f.Eval(values), text)
		}
	}
}

func TestSumPastTheLimitIsRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var terms []string
	for i := range 60 {
		terms = append(terms, fmt.Sprintf("%d*x%d", random.IntN(1e9), i))
	}
	requireFaults(t, map[string]string{strings.Join(terms, " + ") + " <= 15000000000": "1:10: sums with large coefficients"})
}

func TestLongFormulasCrossWindows(t *testing.T) {
	for length := range 300 {
		text := strings.Repeat("-", length) + "a + b <= 1\nc"
		require.Equal(t, strings.Repeat("-", length%2)+"a + b <= 1 & c", oracle.Parse(t, text).String())
	}
}

func TestEachFormulaHasItsOwnVariables(t *testing.T) {
	docs, err := parser.ParseEach("a | b\n\n# none\nb &\n c; true", parser.Options{})
	require.NoError(t, err)
	var names [][]string
	for _, doc := range docs {
		names = append(names, slices.Collect(doc.Formula.Vars().Names()))
	}
	require.Equal(t, [][]string{{"a", "b"}, {"b", "c"}, nil}, names)
	require.Equal(t, 5, docs[1].Mark(1, "").Line)
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const text = "¬año |\r\n b\r\n"
	wide := func(bigEndian bool, text string) (encoded []byte) {
		for _, unit := range utf16.Encode([]rune(text)) {
			pair := []byte{byte(unit), byte(unit >> 8)}
			if bigEndian {
				slices.Reverse(pair)
			}
			encoded = append(encoded, pair...)
		}
		return encoded
	}
	var gzipped, xzipped bytes.Buffer
	gzipper := gzip.NewWriter(&gzipped)
	xzipper, err := xz.NewWriter(&xzipped)
	require.NoError(t, err)
	fmt.Fprint(gzipper, text)
	fmt.Fprint(xzipper, text)
	require.NoError(t, gzipper.Close())
	require.NoError(t, xzipper.Close())
	bzipped, err := base64.StdEncoding.DecodeString("QlpoOTFBWSZTWSkheKUAAAQRnEAAMACABAAEIAAYACAAIgMj1CDJiEnm1wHi7kinChIFJC8UoA==")
	require.NoError(t, err)

	for name, content := range map[string][]byte{
		"byte-order mark": []byte("\ufeff" + text), "old Mac": []byte("¬año |\r b\r"), "DOS": []byte(text + "\x1a"),
		"Windows-1252": []byte("\xaca\xf1o | b"),
		"UTF-16LE":     wide(false, "\ufeff"+text), "UTF-16BE": wide(true, "\ufeff"+text),
		"bare UTF-16LE": wide(false, text), "bare UTF-16BE": wide(true, text),
		"gzip": gzipped.Bytes(), "xz": xzipped.Bytes(), "bzip2": bzipped,
	} {
		doc, err := parser.Read(bytes.NewReader(content), parser.Options{})
		require.NoError(t, err, name)
		require.Equal(t, "-año | b", doc.Formula.String(), name)
	}
	_, err = parser.Read(bytes.NewReader(gzipped.Bytes()[:gzipped.Len()-6]), parser.Options{Name: "cut.gz"})
	require.ErrorContains(t, err, "cut.gz: cannot read")
}
