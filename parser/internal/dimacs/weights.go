package dimacs

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/decimal"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/weight"
)

func (n *notes) isCachet() bool {
	return n.keyword == "w" && n.dialect != "wcnf" && !strings.Contains(n.dialect, "p")
}

func (n *notes) weigh(keyword string, line reading.Words) error {
	word, at := line.Next()
	if n.keyword != "" && n.keyword != keyword {
		return n.file.Errorf(at, "the file mixes \"w\" and \"c p weight\" lines, which give unlisted literals different weights")
	}
	n.keyword = keyword
	number, err := n.literal(word, at)
	if err != nil {
		return err
	}
	if number == 0 {
		return n.file.Errorf(at, "0 is no literal and cannot have a weight")
	}
	value, imaginary, err := n.lastWeight(line)
	if err != nil {
		return err
	}
	l := formula.FromDIMACS(number)
	if earlier, listed := n.weights[l]; listed && (earlier.Cmp(value) != 0 || orZero(n.Imaginary[l]).Cmp(orZero(imaginary)) != 0) {
		return n.file.Errorf(at, "literal %d has two different weights", number)
	}
	if n.weights[l], n.weighedAt[l] = value, at; imaginary != nil {
		n.makeComplex()
		n.Imaginary[l] = imaginary
	}
	return nil
}

func orZero(part *big.Rat) *big.Rat { return cmp.Or(part, new(big.Rat)) }

func (n *notes) makeComplex() {
	if n.Imaginary == nil {
		n.Imaginary = map[formula.Lit]*big.Rat{}
	}
}

// lastWeight reads the rest of a line: a weight, and perhaps a closing 0. The imaginary part is nil if it is real.
func (n *notes) lastWeight(line reading.Words) (value, imaginary *big.Rat, err error) {
	text := strings.TrimSpace(line.Rest)
	word, at := line.Next()
	rest := strings.TrimSpace(line.Rest)
	if isAlone := rest == "" || rest == "0"; !isAlone || strings.HasSuffix(word, "i") {
		if value, imaginary = complexWeight(text); value != nil && n.keyword == "c" {
			if !n.takesComplex {
				return nil, nil, n.file.Errorf(at, "this weight is complex, which only the command and the Python package take")
			}
			return value, imaginary, cmp.Or(n.limit(value, at), n.limit(imaginary, at))
		}
		if _, isNumber := decimal.Parse(word); isNumber {
			return nil, nil, n.file.Errorf(line.End-len(line.Rest)+1, "unexpected %q after the weight", source.Clip(rest))
		}
	}
	value, err = n.weight(word, at)
	return value, nil, err
}

// complexWeight reads 0.5+0.5i, or GPMC's two numbers, which need their closing 0. It returns nil for anything else.
func complexWeight(text string) (value, imaginary *big.Rat) {
	words := strings.Fields(strings.ReplaceAll(text, "−", "-"))
	if last := len(words) - 1; last > 0 && words[last] == "0" {
		if words = words[:last]; len(words) == 2 && !strings.HasSuffix(words[1], "i") {
			value, isValue := decimal.Parse(words[0])
			if imaginary, isImaginary := decimal.Parse(words[1]); isValue && isImaginary {
				return value, imaginary
			}
		}
	}
	value, imaginary, _ = decimal.ParseComplex(strings.Join(words, " "))
	return value, imaginary
}

// fillInWeights gives unlisted literals what the file's dialect says they weigh.
func (n *notes) fillInWeights() {
	if n.keyword == "w" && !n.isCachet() {
		return
	}
	warned := n.isCachet()
	for _, l := range slices.Sorted(maps.Keys(n.weights)) {
		switch value := n.weights[l]; {
		case n.weights[l.Not()] != nil:
		case n.isCachet() && value.Cmp(big.NewRat(-1, 1)) == 0:
			n.weights[l], n.weights[l.Not()] = big.NewRat(1, 1), big.NewRat(1, 1)
		default:
			if n.weights[l.Not()] = weight.Complement(value); n.Imaginary[l] != nil {
				n.Imaginary[l.Not()] = new(big.Rat).Neg(n.Imaginary[l])
			}
			if !warned {
				n.warn(n.weighedAt[l], "the opposite literal has no weight; here and wherever else one is missing it is taken as 1 - w")
				warned = true
			}
		}
	}
	if n.isCachet() {
		half := big.NewRat(1, 2)
		for l := range formula.Lit(2 * n.numVars) {
			if n.weights[l] == nil {
				n.weights[l] = half
			}
		}
	}
}

// weighAll reads miniC2D's one line, which weighs 1, -1, 2, -2 and so on. Weights
// that the file also gives in another way prevail.
func (n *notes) weighAll(line reading.Words) error {
	start := line.End - len(line.Rest)
	all := map[formula.Lit]*big.Rat{}
	for word, at := line.Next(); word != ""; word, at = line.Next() {
		value, err := n.weight(word, at)
		if err != nil {
			return err
		}
		all[formula.Lit(len(all))] = value
	}
	if last := formula.Lit(2 * n.numVars); len(all) == int(last)+1 && all[last].Sign() == 0 {
		delete(all, last) // a closing 0
	}
	if len(all) != 2*n.numVars {
		return n.file.Errorf(start, `"c weights" needs two weights for each of the %d variables, and has %d`, n.numVars, len(all))
	}
	if len(n.weights) == 0 {
		n.weights = all
		return nil
	}
	given := formula.Numbered(n.numVars).WithWeights(n.weights)
	for l, value := range all {
		if given.Weight(l).Cmp(value) != 0 {
			n.warn(start, "these weights differ from the file's others, and are left out")
			break
		}
	}
	return nil
}

func (n *notes) weight(text string, at int) (*big.Rat, error) {
	value, ok := decimal.Parse(strings.ReplaceAll(text, "−", "-"))
	if !ok {
		return nil, n.file.Errorf(at, "expected a weight such as 0.3, 3e-1 or 3/10 (exponents up to %d), found %q", decimal.MaxExponent, source.Clip(text))
	}
	return value, n.limit(value, at)
}

func (n *notes) limit(value *big.Rat, at int) error {
	// A product must keep within the 32 bits of a big.Float's exponent.
	const mostBits, aboutDigits = 1 << 30, "300,000,000"
	bits := value.Num().BitLen() - value.Denom().BitLen()
	if n.magnitudes += max(bits, -bits); n.magnitudes > mostBits {
		return n.file.Errorf(at, "the exponents of the weights add up to more than the limit of about %s", aboutDigits)
	}
	return nil
}
