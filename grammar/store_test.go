package grammar_test

import (
	"crypto/sha256"
	"fmt"
	"io"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// The fixture is as a release wrote it, and must never be written again.
func versionOne(t testing.TB) string {
	content, err := os.ReadFile("testdata/version1.cfg")
	require.NoError(t, err)
	return string(content)
}

func read(text string) (*grammar.Grammar, error) {
	return grammar.Read(strings.NewReader(text), "g.cfg")
}

func TestVersionOneStillOpens(t *testing.T) {
	text := versionOne(t)
	for _, saved := range []string{text, "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"), strings.TrimSpace(text), text + "\n\n"} {
		g, err := read(saved)
		require.NoError(t, err)
		require.Equal(t, []string{"pump", "it's 5%", "-valve", "4"}, slices.Collect(g.Vars().Names()))
		require.Equal(t, []formula.Var{0, 1, 2}, g.Vars().Shown())
		require.Equal(t, "7 43/15", fmt.Sprint(count.Models(g), count.ExactWeight(g)))
	}
}

func TestEveryCutAndEditIsRefused(t *testing.T) {
	text := strings.TrimSpace(versionOne(t))
	for at := 1; at < len(text); at++ {
		for _, damaged := range []string{text[:at], text[at:], text[:at] + string(text[at]^1) + text[at+1:]} {
			_, err := read(damaged)
			require.Error(t, err, damaged)
		}
	}
	for want, damaged := range map[string]string{
		"is cut": text[:len(text)/2], "was edited": strings.Replace(text, "1/10", "2/10", 1),
		"beginning is cut off": text[40:], "format 4, which is newer": strings.Replace(text, "format 1", "format 4", 1),
	} {
		require.True(t, grammar.IsStored(damaged))
		_, err := read(damaged)
		require.ErrorContains(t, err, want)
	}
}

func TestAnyNameSurvives(t *testing.T) {
	names := []string{`'"`, "a\nb", "-", "%41", " | ", "e\u0301", "\u00a0", `\`, "# sha256 0", "变"}
	var b formula.Builder
	var text strings.Builder
	require.NoError(t, fromPDA(t, b.Build(formula.Named(names...), formula.Var(2).Ref().Not())).WriteCFG(&text))
	g, err := read(text.String())
	require.NoError(t, err)
	require.Equal(t, names, slices.Collect(g.Vars().Names()))
	require.Zero(t, count.Marginals(g)[2].Sign())
}

func TestNumbersAndMultiplierSurvive(t *testing.T) {
	var b formula.Builder
	for _, c := range []struct {
		vars    *formula.Vars
		version int
	}{
		{formula.Named("a", "b"), 1},
		{formula.Numbered(2).WithNumbers(), 1},
		{formula.Named("a", "b").WithNumbers(), 2},
		{formula.Named("a", "b").WithMultiplier(big.NewRat(-8, 3)).Project(0, 1).WithWeights(nil), 2},
	} {
		var text strings.Builder
		require.NoError(t, fromPDA(t, b.Build(c.vars, formula.Var(1).Ref())).WriteCFG(&text))
		require.Contains(t, text.String(), fmt.Sprintf("format %d\n", c.version))
		g, err := read(text.String())
		require.NoError(t, err)
		_, answers := g.Vars().Lookup("2")
		require.Equal(t, c.vars.HasNumbers(), answers)
		require.Equal(t, c.vars.HasNumbers(), g.Vars().HasNumbers())
		require.Equal(t, c.vars.Multiplier().String(), g.Vars().Multiplier().String())
	}
}

func TestEveryWrittenFormShowsTheMultiplier(t *testing.T) {
	var b formula.Builder
	g := fromPDA(t, b.Build(formula.Named("a").WithMultiplier(big.NewRat(4096, 1)), formula.Var(0).Ref()))
	for _, write := range []func(io.Writer) error{g.WriteCFG, g.WriteNNF, g.WriteJSON, g.WriteDOT} {
		var text strings.Builder
		require.NoError(t, write(&text))
		require.Contains(t, text.String(), "4096")
	}
}

func sealed(body string) string {
	return fmt.Sprintf("%s# sha256 %x\n", body, sha256.Sum256([]byte(body)))
}

func TestAChecksumDoesNotExcuseBadRules(t *testing.T) {
	for _, rules := range []string{"", "S -> 'a'\n", "S -> 'a' 'b' | 'a' 'a'\n", "S -> N1\nN1 -> N1\n", "S -> 'a' 'c'\n", "N1 -> 'a' 'b'\n"} {
		_, err := read(sealed("# cfsat grammar, format 1\n# variable 'a'\n# variable 'b'\n" + rules))
		require.Error(t, err, rules)
	}
}

func FuzzRead(f *testing.F) {
	body, _, _ := strings.Cut(versionOne(f), "# sha256")
	f.Add(body)
	f.Fuzz(func(t *testing.T, body string) {
		if g, err := read(sealed(body)); err == nil && g.Vars().Len() < 8 && g.NumRules() < 30 {
			require.Len(t, oracle.Sorted(count.All(g)), int(count.Models(g).Int64()))
		}
	})
}
