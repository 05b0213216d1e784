package dimacs

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/decimal"
	"github.com/cfsat/cfsat/parser/internal/reading"
)

const maxMultiplierDigits = 1_000_000

// Multiplier gathers what preprocessors took out of a count. The zero value is 1.
type Multiplier struct{ value *big.Rat }

// Read takes the factor of a comment "c MUST MULTIPLY BY 8", given what follows
// the "c". It reports whether the comment is one.
func (m *Multiplier) Read(file *source.File, line reading.Words) (bool, error) {
	mayBeProse := !strings.Contains(line.Rest, "MUST")
	// Early releases of Arjun wrote MUTIPLY.
	for _, spellings := range [][]string{{"MUST"}, {"MULTIPLY", "MUTIPLY"}, {"BY"}} {
		if word, _ := line.Next(); !slices.ContainsFunc(spellings, func(s string) bool { return strings.EqualFold(s, word) }) {
			return false, nil
		}
	}
	at := line.End - len(strings.TrimLeft(line.Rest, " \t"))
	words := strings.Fields(line.Rest)
	if n := len(words); n > 1 && words[n-1] == "0" && !strings.ContainsAny(words[n-2][len(words[n-2])-1:], "*^") {
		words = words[:n-1]
	}
	value, ok := parseFactor(strings.Join(words, " "))
	switch {
	case !ok && mayBeProse:
		return false, nil
	case !ok:
		return true, file.Errorf(at, "expected a multiplier such as 8, 2**3, 0.5 or 1/2, of up to %d digits", maxMultiplierDigits)
	case m.value != nil && m.value.Cmp(value) != 0:
		return true, file.Errorf(at, "a second, different multiplier; if both apply, write their product")
	}
	m.value = value
	return true, nil
}

func parseFactor(text string) (*big.Rat, bool) {
	base, power, isPower := strings.Cut(strings.Replace(text, "**", "^", 1), "^")
	base = strings.TrimSpace(base)
	value, ok := decimal.Parse(base)
	if !ok && reading.IsDigits(base) && len(base) <= maxMultiplierDigits {
		value, ok = new(big.Rat).SetString(base)
	}
	if !ok || !isPower {
		return value, ok
	}
	exponent, err := strconv.ParseInt(strings.TrimSpace(power), 10, 32)
	bits := int64(max(value.Num().BitLen(), value.Denom().BitLen()) - 1)
	if err != nil || float64(bits*max(exponent, -exponent))*math.Log10(2) > maxMultiplierDigits || exponent < 0 && value.Sign() == 0 {
		return nil, false
	}
	if exponent < 0 {
		value, exponent = value.Inv(value), -exponent
	}
	raise := func(n *big.Int) *big.Int { return new(big.Int).Exp(n, big.NewInt(exponent), nil) }
	return new(big.Rat).SetFrac(raise(value.Num()), raise(value.Denom())), true
}

// Apply returns vars with the multiplier. One that no number of models could be makes the count a weighted one.
func (m *Multiplier) Apply(vars *formula.Vars) *formula.Vars {
	if m.value != nil && !vars.Weighted() && (!m.value.IsInt() || m.value.Sign() < 0) {
		vars = vars.WithWeights(map[formula.Lit]*big.Rat{})
	}
	return vars.WithMultiplier(m.value)
}
