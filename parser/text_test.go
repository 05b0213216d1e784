package parser_test

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"fmt"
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
		"a | 1":         `1:5: "1" is not a formula`,
		"a + b":         "1:3: a sum needs a comparison",
		"a + b & c = 1": "1:3: a sum needs a comparison",
		"a <= b":        `1:6: expected a whole number after "<=", found "b"`,
		"a <= 1 + b":    "1:8: only a number",
		"a & \"b\n\"":   "1:5: this quote is never closed",
		`""`:            "1:1: a name cannot be empty",
		"a &\x00 b":     "1:4: this is not a text file",
		"$maybe":        `1:1: expected a variable or "(", found "$maybe"`,

		strings.Repeat("(", 1_000_001) + "a": "1:1000001: brackets nest deeper than the limit",
	})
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
