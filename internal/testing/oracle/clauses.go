package oracle

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// Clauses is a formula in conjunctive normal form.
type Clauses struct {
	NumVars int
	List    [][]formula.Lit
}

// Formula returns the conjunction of the clauses.
func (c *Clauses) Formula() *formula.Formula {
	var b formula.Builder
	var conjuncts []formula.Ref
	for _, clause := range c.List {
		var literals []formula.Ref
		for _, l := range clause {
			literals = append(literals, l.Ref())
		}
		conjuncts = append(conjuncts, b.Or(literals...))
	}
	return b.Build(Names(c.NumVars), b.And(conjuncts...))
}

func (c *Clauses) add(clause ...formula.Lit) { c.List = append(c.List, slices.Clone(clause)) }

func (c *Clauses) fresh(n int) (literals []formula.Lit) {
	for range n {
		literals = append(literals, formula.Var(c.NumVars).Lit(true))
		c.NumVars++
	}
	return literals
}

func (c *Clauses) atMostOne(literals []formula.Lit) {
	for i, a := range literals {
		for _, b := range literals[:i] {
			c.add(a.Not(), b.Not())
		}
	}
}

// choice adds a choice among n things, and returns for each the clause that rules it out.
func (c *Clauses) choice(n int, binary bool) (not [][]formula.Lit) {
	if !binary {
		literals := c.fresh(n)
		c.add(literals...)
		c.atMostOne(literals)
		for _, l := range literals {
			not = append(not, []formula.Lit{l.Not()})
		}
		return not
	}
	for not = [][]formula.Lit{nil}; len(not) < n; {
		bit := c.fresh(1)[0]
		for i := range not {
			not = append(not, append(slices.Clone(not[i]), bit.Not()))
			not[i] = append(not[i], bit)
		}
	}
	for _, unused := range not[n:] {
		c.add(unused...)
	}
	return not[:n]
}

// Colouring returns the colourings of a random graph, which are symmetric in the
// colours. A vertex has a variable for each colour, or a colour's number in binary.
func (roll Dice) Colouring(vertices, edges, colours int) *Clauses {
	c, binary := &Clauses{}, roll(2) == 1
	var not [][][]formula.Lit
	for range vertices {
		not = append(not, c.choice(colours, binary))
	}
	for range edges {
		u := roll(vertices)
		v := (u + 1 + roll(vertices-1)) % vertices
		for colour := range colours {
			c.add(slices.Concat(not[u][colour], not[v][colour])...)
		}
	}
	return c
}

// Placement puts each of some pigeons into a hole, and no two into one.
func (roll Dice) Placement(pigeons, holes int) *Clauses {
	c, inHole := &Clauses{}, make([][]formula.Lit, holes)
	for range pigeons {
		places := c.fresh(holes)
		c.add(places...)
		for hole, l := range places {
			if roll(30) < 29 {
				inHole[hole] = append(inHole[hole], l)
			}
		}
	}
	for _, literals := range inHole {
		c.atMostOne(literals)
	}
	return c
}

// Definitions returns inputs, and gates that define further variables by them.
func (roll Dice) Definitions(inputs, gates int) *Clauses {
	c := &Clauses{NumVars: inputs}
	for range gates {
		a, b, s := roll.Literal(c.NumVars), roll.Literal(c.NumVars), roll.Literal(c.NumVars)
		switch out := c.fresh(1)[0]; roll(4) {
		case 0:
			c.List = append(c.List, [][]formula.Lit{{out.Not(), a}, {out.Not(), b}, {out, a.Not(), b.Not()}}...)
		case 1:
			c.List = append(c.List, [][]formula.Lit{{out.Not(), a}, {out.Not(), b}}...) // one way only
		case 2:
			b = a.Not() // a parity
			fallthrough
		default:
			c.List = append(c.List, [][]formula.Lit{
				{s.Not(), a.Not(), out}, {s.Not(), a, out.Not()}, {s, b.Not(), out}, {s, b, out.Not()}}...)
		}
	}
	return c
}

// Disguised adds random clauses, renames the variables and flips their signs.
func (roll Dice) Disguised(c *Clauses, noise int) *Clauses {
	for range noise {
		clause := make([]formula.Lit, 1+roll(2)+roll(3))
		for i := range clause {
			clause[i] = roll.Literal(c.NumVars)
		}
		c.add(clause...)
	}
	images := make([]formula.Lit, c.NumVars)
	for v := range images {
		j := v - roll(v+1)
		images[v] = images[j]
		images[j] = formula.Var(v).Lit(roll(2) == 0)
	}
	for _, clause := range c.List {
		for i, l := range clause {
			clause[i] = images[l.Var()] ^ l&1
		}
	}
	return c
}

// Structured returns clauses over at most 12 variables, with choices, symmetries,
// definitions or none of these.
func (roll Dice) Structured() *Clauses {
	switch noise := roll(2) * roll(5); roll(5) {
	case 0:
		colours := 2 + roll(3)
		return roll.Disguised(roll.Colouring(12/colours, roll(8), colours), noise)
	case 1:
		return roll.Disguised(roll.Placement(2+roll(2), 2+roll(3)), noise)
	case 2:
		return roll.Disguised(roll.Definitions(2+roll(4), roll(8)), noise)
	case 3:
		c := roll.Disguised(roll.Definitions(3, roll(4)), noise)
		twin := c.fresh(c.NumVars)[0] // a copy of the whole, tied to it by one clause
		for _, clause := range c.List {
			c.add(clause...)
			for i := range clause {
				clause[i] += twin
			}
		}
		c.add(0, twin)
		return roll.Disguised(c, 0)
	}
	c := &Clauses{NumVars: 12}
	for range 10 + roll(45) {
		c.add(roll.Literal(12), roll.Literal(12), roll.Literal(12))
	}
	return roll.Disguised(c, roll(3))
}
