// Package batch weighs a grammar for many sets of probabilities at once.
//
// The grammar becomes a straight-line program over rows of float64, with a column for each
// set. All its steps have one form, which vector instructions do for several columns at a time.
package batch

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/rules"
)

// Width is the number of sets in a batch. A row then fills four cache lines, which hides the cost of a step's addresses.
const Width = 32

// Row has a number for each set.
type Row [Width]float64

// row is the place of a Row. While a program is built, every step has a new one.
type row = int32

// The constant rows.
const (
	zero row = iota
	one
	firstInput
)

// step sets a row to a*b + c*d. Nothing is fused, so all processors round alike.
type step struct{ to, a, b, c, d row }

// Role says what the two literals of a variable weigh.
type Role uint8

// The roles.
const (
	Event  Role = iota // its input and the rest of 1
	Factor             // its input and 1
	Fixed              // 1, as the grammar has only one of them
)

// Program is a grammar as steps.
type Program struct {
	// Inputs are the variables that the result depends on, in order.
	Inputs []formula.Var

	roles  []Role
	steps  []step
	rows   int
	result row
}

// Compile translates a grammar whose variables have these roles.
func Compile(g *rules.Set, roles []Role) *Program {
	b := &builder{Program: &Program{roles: roles}, next: firstInput + row(2*len(roles)), values: make([]row, g.Start()+1)}
	var products [][2]row
	for head := range g.Start() + 1 {
		products = products[:0]
		for rule, end := g.Rules(head); rule < end; rule++ {
			products = append(products, b.product(g.Body(rule)))
		}
		b.values[head] = b.sum(products)
	}
	b.result = b.values[g.Start()]
	b.allocate()
	return b.Program
}

type builder struct {
	*Program
	next    row
	values  []row // of each nonterminal
	factors []row
}

func (b *builder) emit(x, y [2]row) row {
	b.steps = append(b.steps, step{b.next, x[0], x[1], y[0], y[1]})
	b.next++
	return b.next - 1
}

// product returns the value of a rule as two factors, the lower row first.
func (b *builder) product(body []rules.Symbol) [2]row {
	b.factors = b.factors[:0]
	for _, s := range body {
		switch {
		case !s.IsTerminal() && b.values[s] != one:
			b.factors = append(b.factors, b.values[s])
		case !s.IsTerminal():
		case b.roles[s.Lit().Var()] == Event, b.roles[s.Lit().Var()] == Factor && !s.Lit().Negated():
			b.factors = append(b.factors, firstInput+row(s.Lit()))
		}
	}
	slices.Sort(b.factors)
	pair := [2]row{one, one}
	for i, factor := range slices.Backward(b.factors) {
		switch len(b.factors) - i {
		case 1:
			pair[0] = factor
		case 2:
			pair = [2]row{factor, pair[0]}
		default:
			pair = [2]row{factor, b.emit(pair, [2]row{})}
		}
	}
	return pair
}

func (b *builder) sum(products [][2]row) row {
	switch {
	case len(products) == 0:
		return zero
	case len(products) == 1 && products[0][1] == one:
		return products[0][0]
	case len(products) == 1:
		return b.emit(products[0], [2]row{})
	case len(products) == 2 && products[0][1] == products[1][1] && b.areOpposite(products[0][0], products[1][0]):
		return products[0][1] // an event that does not matter here, as most do not in most places
	}
	total := b.emit(products[0], products[1])
	for _, product := range products[2:] {
		total = b.emit([2]row{total, one}, product)
	}
	return total
}

func (b *builder) areOpposite(x, y row) bool {
	return x >= firstInput && x-firstInput < row(2*len(b.roles)) && (x-firstInput)^1 == y-firstInput
}

// allocate gives the inputs that are read the first rows, and uses every later row again once its last reader is done.
func (b *builder) allocate() {
	lastRead := make([]int32, b.next) // from 1
	for i, s := range b.steps {
		lastRead[s.a], lastRead[s.b], lastRead[s.c], lastRead[s.d] = int32(i+1), int32(i+1), int32(i+1), int32(i+1)
	}
	lastRead[b.result] = int32(len(b.steps) + 1)
	places := make([]row, b.next)
	places[one], b.rows = one, int(firstInput)
	for v := range formula.Var(len(b.roles)) {
		if yes := firstInput + row(v.Lit(true)); lastRead[yes]+lastRead[yes+1] > 0 {
			places[yes], places[yes+1] = row(b.rows), row(b.rows+1)
			b.Inputs, b.rows = append(b.Inputs, v), b.rows+2
		}
	}
	var free []row
	lasting := row(b.rows)
	for i, s := range b.steps {
		for _, read := range []row{s.a, s.b, s.c, s.d} {
			if lastRead[read] == int32(i+1) && places[read] >= lasting {
				free, lastRead[read] = append(free, places[read]), 0
			}
		}
		if len(free) == 0 {
			free, b.rows = append(free, row(b.rows)), b.rows+1
		}
		places[s.to], free = free[len(free)-1], free[:len(free)-1]
		b.steps[i] = step{places[s.to], places[s.a], places[s.b], places[s.c], places[s.d]}
	}
	b.result = places[b.result]
}

// Bytes returns the memory of one Batch.
func (p *Program) Bytes() int64 { return int64(p.rows) * Width * 8 }

// Batch is one thread's rows.
type Batch struct {
	program *Program
	rows    []Row
}

// NewBatch returns a batch whose inputs are all 0.
func (p *Program) NewBatch() *Batch {
	b := &Batch{p, make([]Row, p.rows)}
	for i := range Width {
		b.rows[one][i] = 1
	}
	return b
}

// Input returns the row of the i-th of the program's Inputs, which keeps what it is given.
func (b *Batch) Input(i int) *Row { return &b.rows[int(firstInput)+2*i] }

// Weigh returns the grammar's weight in each column.
func (b *Batch) Weigh() Row {
	for i := range b.program.Inputs {
		rest := &b.rows[int(firstInput)+2*i+1]
		for column, p := range b.Input(i) {
			rest[column] = 1 - p
		}
	}
	const uninterrupted = 1 << 14 // steps, since the runtime cannot stop assembly code
	for steps := range slices.Chunk(b.program.steps, uninterrupted) {
		run(b.rows, steps)
	}
	return b.rows[b.program.result]
}

func runPortably(rows []Row, steps []step) {
	for _, s := range steps {
		to, a, b, c, d := &rows[s.to], &rows[s.a], &rows[s.b], &rows[s.c], &rows[s.d]
		for i := range to {
			to[i] = float64(a[i]*b[i]) + float64(c[i]*d[i]) // the conversions forbid fusing
		}
	}
}
