package combined

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
)

// complexQuestions add complex weights to clauses that have none.
var complexQuestions = []question{
	{name: "complex-count", flags: withAll, doors: append([]door{byJob}, usualDoors...), suits: isUnweightedDIMACS, check: checkComplexCount},
	{name: "complex-marginals", flags: withAll, doors: usualDoors, suits: isUnweightedDIMACS, check: checkComplexMarginals},
}

func isUnweightedDIMACS(in *input) bool {
	return in.files[0].name == "clauses.cnf" && in.weights == nil
}

type complexNumber struct{ re, im *big.Rat }

func asComplex(x *big.Rat) complexNumber { return complexNumber{x, new(big.Rat)} }

func (x complexNumber) times(y complexNumber) complexNumber {
	product := func(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
	re, im := product(x.re, y.re), product(x.re, y.im)
	return complexNumber{re.Sub(re, product(x.im, y.im)), im.Add(im, product(x.im, y.re))}
}

// drawComplexWeights draws from few parts, so that sums cancel, and weights often differ in one part alone.
// It returns a function for the total of some models, in which a sheet's probabilities prevail.
func (c *trial) drawComplexWeights() func(models []row) complexNumber {
	parts := []*big.Rat{big.NewRat(1, 2), new(big.Rat), big.NewRat(-1, 2), big.NewRat(1, 1), big.NewRat(7071067811865476, 1e16)}
	parts = parts[:1+c.roll(len(parts))]
	weights, text := map[formula.Lit]complexNumber{}, c.files[0].text
	for l := range formula.Lit(2 * len(c.names)) {
		w := complexNumber{pick(c.roll, parts), pick(c.roll, parts)}
		form := pick(c.roll, []string{"c p weight %d %v+%vi 0\n", "c p weight %d %v %v 0\n", "c p complex %d %v + %vi 0\n"})
		if text += fmt.Sprintf(form, l.DIMACS(), w.re, w.im); c.weighing[l] != nil {
			w = asComplex(c.weighing[l])
		}
		weights[l] = w
	}
	c.write(c.files[0].name, text)
	return func(models []row) complexNumber {
		total := asComplex(new(big.Rat))
		for _, model := range models {
			product := asComplex(big.NewRat(c.factor, 1))
			for _, v := range members(c.shown) {
				product = product.times(weights[v.Lit(model.has(v))])
			}
			total.re.Add(total.re, product.re)
			total.im.Add(total.im, product.im)
		}
		return total
	}
}

var complexText = regexp.MustCompile(`^(.*\d)([+-].*)i$`)

// requireComplex compares each part on its own, so a part that cancels must be 0.
func (c *trial) requireComplex(want complexNumber, text string, exact bool) {
	parts := complexText.FindStringSubmatch(text)
	require.NotNil(c, parts, "%q is no complex number", text)
	c.requireNumber(want.re, parts[1], exact)
	c.requireNumber(want.im, parts[2], exact)
}

func checkComplexCount(c *trial) {
	var reply struct {
		Count, Type string
		Satisfiable bool
	}
	total := c.drawComplexWeights()
	options, _ := c.drawExact()
	c.ask(&reply, "count", options...)
	c.requireComplex(total(c.models()), reply.Count, options != nil)
	require.Equal(c, "amc-complex", reply.Type)
	require.Equal(c, len(c.models()) > 0, reply.Satisfiable)
}

func checkComplexMarginals(c *trial) {
	var reply struct {
		Count     string
		Marginals []struct{ Name, Count, Share string }
	}
	total := c.drawComplexWeights()
	options, _ := c.drawExact()
	c.ask(&reply, "marginals", options...)
	whole := total(c.models())
	c.requireComplex(whole, reply.Count, options != nil)
	inverse := complexNumber{whole.re, new(big.Rat).Neg(whole.im)}
	if norm := whole.times(inverse).re; norm.Sign() != 0 {
		inverse = inverse.times(asComplex(norm.Inv(norm)))
	}
	require.Len(c, reply.Marginals, len(members(c.shown)))
	for _, marginal := range reply.Marginals {
		v := c.variable(marginal.Name)
		part := total(slices.DeleteFunc(c.models(), func(r row) bool { return !r.has(v) }))
		c.requireComplex(part, marginal.Count, options != nil)
		c.requireComplex(part.times(inverse), marginal.Share, options != nil)
	}
}
