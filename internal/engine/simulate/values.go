package simulate

import (
	"math/bits"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine"
	"github.com/cfsat/cfsat/internal/engine/race"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/reduce"
)

// partial is the value of a block of a truth table.
type partial[V any] struct {
	value       V
	satisfiable bool
}

// summation has the values that the threads of a sum share.
type summation[V any] struct {
	plan          *Plan
	algebra       algebra.Algebra[V]
	operationCost race.Cost
	powers        [MaxInputs + 1]V // of two
	counterWords  [][2]V           // of the shown inputs of the counter
	byteValues    [8][256]V        // of each byte of a word, over the inputs within a word
	wordFactors   []V              // of each word of a row, over its other inputs
}

// What the benchmarks measure, in nanoseconds.
const (
	smallOperationCost = 8  // of a sum or product that needs no memory
	largeOperationCost = 50 // of one of large integers
	wordCost           = 2  // to look a word up
)

// SumForecast returns the work that Sum will take. With weighted inputs in a row, that
// depends on the truth table, and it expects a product and a sum for each word.
func (p *Plan) SumForecast() race.Cost {
	reading := p.kernel.countCost
	if p.rowKinds[weighted] > 0 {
		reading = rowWords * (wordCost + 2*smallOperationCost)
	}
	return p.forecast(p.kernel, reading)
}

// Sum returns the value of each output's models, in an algebra that threads can share.
// It keeps no part of a truth table, so it suits numbers and not rules.
func Sum[V any](p *Plan, a algebra.Algebra[V], options Options) ([]engine.Result[V], error) {
	if len(p.Outputs) == 0 {
		return nil, nil
	}
	run, err := p.newSimulation(options.Memory)
	if err != nil {
		return nil, err
	}
	s := &summation[V]{plan: p, algebra: a}
	s.prepare()
	threads := min(p.usefulThreads(options.Threads), int(options.Memory/run.machineBytes()))
	if err := options.Meter(LeastCost(p.size), p.SumForecast()); err != nil {
		return nil, err
	}
	ofSlices := make([][]partial[V], p.rows()>>run.sliceBits)
	sliceBits := run.sliceBits - p.counterKinds[hidden]
	readers := make([]reader, threads)
	for i := range readers {
		readers[i] = s.newAdder(sliceBits, ofSlices)
	}
	if err := run.run(readers, options.Meter); err != nil {
		return nil, err
	}
	whole := halves[partial[V]]{join: s.join}
	for i, results := range ofSlices {
		whole.add(results, int64(i)<<sliceBits, sliceBits, len(s.counterWords))
	}
	results, free := make([]engine.Result[V], len(p.Outputs)), s.unread()
	for i, sum := range ofSlices[len(ofSlices)-1] {
		results[i] = engine.Result[V]{Value: s.times(free, sum).value, Satisfiable: sum.satisfiable}
	}
	return results, nil
}

// wordsOf returns the values of a variable's literals, false first.
func (s *summation[V]) wordsOf(v formula.Var) [2]V {
	words := reduce.Words(s.algebra, s.plan.Variables[v])
	return [2]V{words[1], words[0]}
}

// products returns the value of each assignment of some inputs.
func (s *summation[V]) products(inputs []formula.Var) []V {
	products := []V{s.powers[0]}
	for _, v := range inputs {
		words := s.wordsOf(v)
		for i, product := range products {
			products = append(products, s.algebra.Mul(product, words[1]))
			products[i] = s.algebra.Mul(product, words[0])
		}
	}
	return products
}

func (s *summation[V]) prepare() {
	p, a := s.plan, s.algebra
	s.powers[0] = a.Word(nil, nil)
	for i := range len(p.inRow) + len(p.inCounter) {
		s.powers[i+1] = a.Add(s.powers[i], s.powers[i])
	}
	for _, v := range p.inCounter[p.counterKinds[hidden]:] {
		s.counterWords = append(s.counterWords, s.wordsOf(v))
	}
	s.operationCost = smallOperationCost
	if p.rowKinds[weighted] == 0 {
		return
	}
	shown := p.inRow[:p.shownInRow()]
	inWord := min(len(shown), wordBits)
	s.wordFactors = s.products(shown[inWord:])
	for place, value := range s.products(shown[:inWord]) {
		values, top := &s.byteValues[place/8], 1<<(place%8)
		values[top] = value
		for rest := 1; rest < top; rest++ {
			values[top|rest] = a.Add(value, values[rest])
		}
	}
	if sized, ok := a.(interface{ Bytes(V) int }); ok && sized.Bytes(a.Mul(s.byteValues[0][3], s.wordFactors[0])) > 0 {
		s.operationCost = largeOperationCost
	}
}

// unread returns the value of any values of the shown variables on which no output depends.
func (s *summation[V]) unread() V {
	var factors []V
	inputs := slices.Concat(s.plan.inRow, s.plan.inCounter)
	for v := range formula.Var(len(s.plan.Variables)) {
		if s.plan.kind(v) != hidden && !slices.Contains(inputs, v) {
			words := s.wordsOf(v)
			factors = append(factors, s.algebra.Add(words[0], words[1]))
		}
	}
	return algebra.Product(s.algebra, factors)
}

func (s *summation[V]) plus(a, b partial[V]) partial[V] {
	if !a.satisfiable {
		return b
	} else if b.satisfiable {
		a.value = s.algebra.Add(a.value, b.value)
	}
	return a
}

func (s *summation[V]) times(factor V, r partial[V]) partial[V] {
	if !r.satisfiable {
		return partial[V]{value: s.algebra.Zero()}
	}
	return partial[V]{s.algebra.Mul(factor, r.value), true}
}

func (s *summation[V]) join(input int, low, high partial[V]) partial[V] {
	return s.plus(s.times(s.counterWords[input][0], low), s.times(s.counterWords[input][1], high))
}

// adder is the reader of a sum.
type adder[V any] struct {
	*summation[V]
	halves      halves[partial[V]]
	sliceBits   int
	ofSlices    [][]partial[V]
	values      []partial[V]
	operations  int
	countedBits int      // of the blocks in which all inputs are counted
	counts      []uint64 // of the open block
	recent      []knownWord[V]
}

// knownWord is a word of a truth table, with its value. Arithmetic repeats few words very often.
type knownWord[V any] struct {
	word  uint64
	value V
}

// recentBits keeps a thread's known words in the second-level cache.
const recentBits = 13

func placeOfWord(word uint64) uint64 {
	return (word ^ word>>29) * 0x9e3779b97f4a7c15 >> (64 - recentBits)
}

func (s *summation[V]) newAdder(sliceBits int, ofSlices [][]partial[V]) *adder[V] {
	n := len(s.plan.Outputs)
	a := &adder[V]{summation: s, halves: halves[partial[V]]{join: s.join}, sliceBits: sliceBits, ofSlices: ofSlices, values: make([]partial[V], n)}
	if s.plan.rowKinds[weighted] > 0 {
		a.recent = make([]knownWord[V], 1<<recentBits)
	} else {
		// The room keeps the counts of different threads out of one cache line.
		a.countedBits, a.counts = min(s.plan.counterKinds[counted], sliceBits), make([]uint64, n, n+16)
	}
	return a
}

func (a *adder[V]) read(index int64, rows []row) race.Cost {
	each := race.Cost(rowWords * wordCost)
	if a.counts != nil {
		a.plan.kernel.count(a.counts, rows)
		if each = a.plan.kernel.countCost; (index+1)&(1<<a.countedBits-1) != 0 {
			return each * race.Cost(len(rows))
		}
	}
	const joining = 3 // operations, as there is one join for each block
	a.operations = joining * len(rows)
	for i := range rows {
		if a.counts != nil {
			a.values[i], a.counts[i] = a.number(a.counts[i]), 0
		} else {
			a.values[i] = a.weigh(&rows[i])
		}
	}
	if a.halves.add(a.values, index, a.countedBits, a.sliceBits) {
		a.ofSlices[index>>a.sliceBits] = slices.Clone(a.values)
	}
	return each*race.Cost(len(rows)) + a.operationCost*race.Cost(a.operations)
}

// number returns the value of so many models, of counted inputs.
func (a *adder[V]) number(n uint64) (sum partial[V]) {
	for a.operations += bits.OnesCount64(n); n != 0; n &= n - 1 {
		sum = a.plus(sum, partial[V]{a.powers[bits.TrailingZeros64(n)], true})
	}
	return sum
}

func (a *adder[V]) weigh(r *row) (sum partial[V]) {
	for w, factor := range a.wordFactors {
		if r[w] == 0 {
			continue
		}
		known := &a.recent[placeOfWord(r[w])]
		if known.word != r[w] {
			known.word, known.value = r[w], a.weighWord(r[w])
		}
		sum = a.plus(sum, partial[V]{a.algebra.Mul(factor, known.value), true})
		a.operations += 2
	}
	return sum
}

func (a *adder[V]) weighWord(word uint64) V {
	var sum partial[V]
	for i := range a.byteValues {
		if b := uint8(word >> (8 * i)); b != 0 {
			sum = a.plus(sum, partial[V]{a.byteValues[i][b], true})
			a.operations++
		}
	}
	return sum.value
}
