package decimal

import (
	"math/big"
	"strings"
)

// ParseComplex reads a+bi, a-bi or bi, whose parts are as Parse takes them. The sign between them may
// have spaces around it, and b a sign of its own, as in 1 + -2i. Both parts are nil unless it succeeds.
func ParseComplex(text string) (re, im *big.Rat, ok bool) {
	text, ok = strings.CutSuffix(text, "i")
	cut := 0
	for i := 1; i < len(text) && cut == 0; i++ {
		if (text[i] == '+' || text[i] == '-') && !strings.ContainsAny(text[i-1:i], "eE/") {
			cut = i
		}
	}
	first, second := "0", text
	if cut > 0 {
		first, second = strings.TrimSpace(text[:cut]), strings.TrimSpace(text[cut+1:])
	}
	if second == "" || second == "+" || second == "-" {
		second += "1"
	}
	re, isRe := Parse(first)
	im, isIm := Parse(second)
	if !ok || !isRe || !isIm {
		return nil, nil, false
	}
	if cut > 0 && text[cut] == '-' {
		im.Neg(im)
	}
	return re, im, true
}

// Complex joins two printed parts, as in 1.5-2i.
func Complex(re, im string) string {
	if strings.HasPrefix(im, "-") {
		return re + im + "i"
	}
	return re + "+" + im + "i"
}
