package simulate

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/bdd"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

func unlimited(threads int) Options {
	return Options{Memory: 1 << 30, Threads: threads, Meter: func(_, _ race.Cost) error { return nil }}
}

// randomCircuit has gates of every operator, and an output that reads every input.
func randomCircuit(roll oracle.Dice, inputs int) Circuit {
	var b formula.Builder
	signals := []formula.Ref{formula.True}
	for v := range formula.Var(inputs) {
		signals = append(signals, v.Ref())
	}
	pick := func() formula.Ref { return signals[roll(len(signals))].NotIf(roll(2) == 1) }
	gate := func(operands ...formula.Ref) formula.Ref {
		for range roll(2) * roll(6) {
			operands = append(operands, pick())
		}
		if op := formula.Op(roll(4)); op != formula.Between {
			return b.Gate(op, operands...)
		}
		least := roll(len(operands) + 1)
		return b.Between(least, least+roll(4), operands...)
	}
	chain := pick()
	for v := range formula.Var(inputs) {
		chain = b.Xor(gate(chain, pick()), gate(v.Ref(), pick()))
		signals = append(signals, gate(pick(), pick()), chain)
	}
	c := Circuit{Outputs: []formula.Ref{b.And(chain, pick(), gate(pick(), pick())), chain}, Assumed: map[formula.Var]bool{}}
	for range roll(3) {
		c.Outputs = append(c.Outputs, pick())
	}
	if roll(3) == 0 {
		c.Given = pick()
	}
	kinds := [][]kind{{counted}, {weighted}, {counted, counted, counted, counted, weighted}, {counted, hidden, hidden},
		{counted, counted, counted, counted, counted, hidden}, {counted, weighted, weighted, hidden}}[roll(6)]
	var chosen []kind
	for v := range formula.Var(inputs + roll(2)) {
		if chosen = append(chosen, kinds[roll(len(kinds))]); roll(20) == 19 {
			chosen[v], c.Assumed[v] = hidden, roll(2) == 1
		}
	}
	c.Problem = problemOf(&b, chosen)
	return c
}

func problemOf(b *formula.Builder, kinds []kind) *reduce.Problem {
	variables := make([]reduce.Variable, len(kinds))
	for v, k := range kinds {
		if variables[v].Hidden = k == hidden; k == weighted {
			variables[v].Literals = []formula.Lit{formula.Var(v).Lit(true)}
		}
	}
	return reduce.ProblemOf(b, nil, variables)
}

// truthTables returns for each output whether each assignment is a model. The hidden variables are false in those.
func truthTables(c Circuit) [][]bool {
	tables, gates := make([][]bool, len(c.Outputs)), make([]bool, c.NumGates())
	for i := range tables {
		tables[i] = make([]bool, 1<<len(c.Variables))
	}
	var shown, fixed, fixedTrue int
	for v, variable := range c.Variables {
		if value, is := c.Assumed[formula.Var(v)]; is {
			fixed, fixedTrue = fixed|1<<v, fixedTrue|int(bit(value))<<v
		} else if !variable.Hidden {
			shown |= 1 << v
		}
	}
	for assignment := range 1 << len(c.Variables) {
		if assignment&fixed != fixedTrue {
			continue
		}
		holds := func(r formula.Ref) bool {
			if r.IsLit() {
				return (assignment>>r.Lit().Var()&1 == 1) != r.Negated()
			}
			return gates[r.Gate()] != r.Negated()
		}
		for i := range gates {
			gate, trues := formula.GateRef(i), 0
			for _, operand := range c.Operands(gate) {
				trues += int(bit(holds(operand)))
			}
			least, most := c.Bounds(gate)
			gates[i] = [...]bool{formula.And: trues == len(c.Operands(gate)), formula.Or: trues > 0,
				formula.Xor: trues%2 == 1, formula.Between: least <= trues && trues <= most}[c.Op(gate)]
		}
		for i, output := range c.Outputs {
			if holds(output) && holds(c.Given) {
				tables[i][assignment&shown] = true
			}
		}
	}
	return tables
}

// weigh returns the total weight of a truth table, which is in the order of binary numbers.
func weigh(table []bool, variables []reduce.Variable, weights *formula.Vars) *big.Int {
	if !slices.Contains(table, true) {
		return new(big.Int)
	} else if len(table) == 1 {
		return big.NewInt(1)
	}
	v := formula.Var(len(variables) - 1)
	no, yes := weigh(table[:len(table)/2], variables[:v], weights), weigh(table[len(table)/2:], variables[:v], weights)
	if len(variables[v].Literals) > 0 {
		yes.Mul(yes, weights.Weight(v.Lit(true)).Num())
		no.Mul(no, weights.Weight(v.Lit(false)).Num())
	}
	return yes.Add(yes, no)
}

func requireDiagram(t require.TestingT, c Circuit, tables [][]bool, d *Diagram) {
	require.Len(t, d.Order, len(c.Variables))
	unread := 0
	for v, variable := range c.Variables {
		unread |= int(bit(variable.Hidden)) << v
	}
	for i, table := range tables {
		for assignment := range table {
			edge := d.Outputs[i]
			for d.Level(edge) != bdd.Bottom {
				low, high := d.Children(edge)
				edge = [2]bdd.Edge{low, high}[assignment>>d.Order[d.Level(edge)]&1]
			}
			if table[assignment&^unread] != (edge == bdd.True) {
				require.Fail(t, "the diagram is wrong", "output %d at %b", i, assignment)
			}
		}
	}
}

func requireTruthTables(t require.TestingT, roll oracle.Dice, inputs int) {
	c := randomCircuit(roll, inputs)
	lowest := 1 - 3*roll(2)
	weights := withWeights(c, func(formula.Lit) *big.Rat { return big.NewRat(int64(lowest+roll(9)), 1) })
	tables := truthTables(c)
	var want []string
	for _, table := range tables {
		want = append(want, weigh(table, c.Variables, weights).String())
	}
	p, err := NewPlan(c)
	require.NoError(t, err)
	for _, p.kernel = range kernels() {
		results, err := Sum(p, algebra.NewExact(weights), unlimited(1+roll(4)))
		require.NoError(t, err)
		for i, table := range tables {
			require.Equal(t, want[i], results[i].Value.Big().String(), "output %d with %s", i, p.kernel.name)
			require.Equal(t, slices.Contains(table, true), results[i].Satisfiable)
		}
	}
	p.kernel = kernels()[roll(len(kernels()))]
	d, err := p.Diagram(unlimited(1))
	require.NoError(t, err)
	requireDiagram(t, c, tables, d)
}

func TestEveryKernelAgreesWithTruthTables(t *testing.T) {
	oracle.Check(t, 100, func(t require.TestingT, roll oracle.Dice) { requireTruthTables(t, roll, roll(15)) })
}

func TestSlicesAgreeWithTruthTables(t *testing.T) {
	for seed := range 10 {
		requireTruthTables(t, oracle.Seeded(seed), rowBits+leastSliceBits+1)
	}
}

// Random circuits need not reach every handler of a kernel.
func TestEveryInstruction(t *testing.T) {
	for _, k := range kernels() {
		for code := range uint32(256) {
			function := table(code &^ chained)
			if k.arity == 2 && !slices.Contains([]table{tableAnd, tableAndNot, tableOr, tableXor}, table(code)) {
				continue
			}
			rows, roll := make([]row, 5), oracle.Seeded(int(code))
			for i := range 3 * rowWords {
				for range 4 {
					rows[i%3][i/3] = rows[i%3][i/3]<<16 | uint64(roll(1<<16))
				}
			}
			k.run(rows, []instruction{{code: uint32(tableOr), to: offsetOf(3)},
				{code, offsetOf(4), [3]offset{offsetOf(3), offsetOf(1), offsetOf(2)}}})
			var want row
			for place := range 1 << rowBits {
				at := func(i int) uint64 { return rows[i][place/64] >> (place % 64) & 1 }
				want[place/64] |= uint64(function>>(at(0)+2*at(1)+4*at(2))&1) << (place % 64)
			}
			require.Equal(t, want, rows[4], "code %#x of %s", code, k.name)
		}
	}
}

// product returns the digits of the product of two numbers of so many variables each, by rows of adders.
func product(b *formula.Builder, width int, x, y formula.Var) []formula.Ref {
	digits := slices.Repeat([]formula.Ref{formula.False}, 2*width)
	xor := func(p, q formula.Ref) formula.Ref { return b.Or(b.And(p, q.Not()), b.And(p.Not(), q)) }
	for i := range width {
		carry := formula.False
		for j := range width {
			term := b.And((x + formula.Var(i)).Ref(), (y + formula.Var(j)).Ref())
			half := xor(digits[i+j], term)
			digits[i+j], carry = xor(half, carry), b.Or(b.And(digits[i+j], term), b.And(half, carry))
		}
		digits[i+width] = carry
	}
	return digits
}

func multiplier(width int, inputs kind) Circuit {
	var b formula.Builder
	outputs := product(&b, width, 0, formula.Var(width))
	return Circuit{Problem: problemOf(&b, slices.Repeat([]kind{inputs}, 2*width)), Outputs: outputs}
}

func TestMarginalsOfAProduct(t *testing.T) {
	const width, given = 11, 12
	c := multiplier(width, counted)
	c.Given = c.Outputs[given]
	for v := range formula.Var(2 * width) {
		c.Outputs = append(c.Outputs, v.Ref())
	}
	want := make([]int64, len(c.Outputs))
	for inputs := range 1 << (2 * width) {
		if digits := (inputs >> width) * (inputs % (1 << width)); digits>>given&1 == 1 {
			for i := range want {
				want[i] += int64((inputs<<(2*width) | digits) >> i & 1)
			}
		}
	}
	p, err := NewPlan(c)
	require.NoError(t, err)
	results, err := Sum(p, algebra.Count{}, unlimited(3))
	require.NoError(t, err)
	for i, result := range results {
		require.Equal(t, want[i], result.Value.Big().Int64(), "output %d", i)
	}
}

func TestRoundingDoesNotDependOnThreads(t *testing.T) {
	c := multiplier(10, weighted)
	c.Outputs = c.Outputs[9:12]
	p, err := NewPlan(c)
	require.NoError(t, err)
	weights := withWeights(c, distinct)
	rounded, exact := algebra.NewRounded(weights), algebra.NewExact(weights)
	want, err := Sum(p, exact, unlimited(2))
	require.NoError(t, err)
	alone, err := Sum(p, rounded, unlimited(1))
	require.NoError(t, err)
	together, err := Sum(p, rounded, unlimited(5))
	require.NoError(t, err)
	require.Equal(t, alone, together)
	for i := range want {
		oracle.RequireClose(t, exact.Rat(want[i].Value), alone[i].Value.Big())
	}
}

func withWeights(c Circuit, weight func(formula.Lit) *big.Rat) *formula.Vars {
	weights := map[formula.Lit]*big.Rat{}
	for l := range formula.Lit(2 * len(c.Variables)) {
		weights[l] = weight(l)
	}
	return c.Vars().WithWeights(weights)
}

func distinct(l formula.Lit) *big.Rat { return big.NewRat(int64(l)+1, 101) }

func TestLimits(t *testing.T) {
	_, err := NewPlan(multiplier(MaxInputs/2+1, counted))
	require.ErrorIs(t, err, formula.ErrTooLarge)

	p, err := NewPlan(multiplier(16, counted))
	require.NoError(t, err)
	options := unlimited(2)
	options.Memory = 1 << 22
	_, err = p.Diagram(options)
	require.ErrorIs(t, err, bdd.ErrFull)

	stopped, turns := errors.New("stopped"), 0
	options.Meter = func(_, left race.Cost) error {
		require.Positive(t, left)
		if turns++; turns == 3 {
			return stopped
		}
		return nil
	}
	_, err = Sum(p, algebra.Count{}, options)
	require.Equal(t, stopped, err)

	options.Memory = 1 << 10
	_, err = Sum(p, algebra.Count{}, options)
	require.ErrorIs(t, err, formula.ErrTooLarge)
}
