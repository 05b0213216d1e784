package simulate

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/engine/bdd"
	"github.com/cfsat/cfsat/internal/engine/race"
)

// Diagram is the outputs' truth tables with equal blocks merged, which is their reduced
// decision diagram. It has no hidden variable. Unlike a diagram that is built gate by
// gate, it is never larger on the way than in the end.
type Diagram struct {
	*bdd.Manager
	Order   []formula.Var // all variables, the top one first
	Outputs []bdd.Edge
}

// decisionCost is the work of finding or making a node, in nanoseconds.
const decisionCost = 28

// DiagramForecast returns the time that Diagram will take, if each word of the truth tables needs one node.
//
// A diagram's work is reckoned as for AVX2 on any processor. So the same plan wins the
// race everywhere, and a formula always has the same grammar.
func (p *Plan) DiagramForecast() race.Cost {
	return p.forecast(typicalKernel, rowWords*(wordCost+decisionCost))
}

var typicalKernel = kernel{instructionsPerGate: portable.instructionsPerGate, instructionCost: 4}

// Diagram returns the diagram of the outputs. It uses one thread.
func (p *Plan) Diagram(options Options) (*Diagram, error) {
	d := &Diagram{Manager: bdd.New(options.Memory, func() error { return nil })}
	inputs := slices.Concat(p.inRow[:p.shownInRow()], p.inCounter[p.counterKinds[hidden]:])
	d.Order = slices.Clone(inputs)
	for v := range formula.Var(len(p.Variables)) {
		if !slices.Contains(inputs, v) {
			d.Order = append(d.Order, v)
		}
	}
	if slices.Reverse(d.Order); len(p.Outputs) == 0 {
		return d, nil
	}
	run, err := p.newSimulation(options.Memory)
	if err != nil {
		return nil, err
	}
	if err := options.Meter(LeastCost(p.size), p.DiagramForecast()); err != nil {
		return nil, err
	}
	run.stepCost = p.stepForecast(typicalKernel)
	d.Outputs = make([]bdd.Edge, len(p.Outputs))
	m := &merger{Diagram: d, inRow: p.shownInRow(), inputs: len(inputs), recent: make([]knownWord[bdd.Edge], 1<<recentBits)}
	m.halves.join = func(input int, low, high bdd.Edge) bdd.Edge { return m.decide(m.inRow+input, low, high) }
	err = run.run([]reader{m}, func(done, left race.Cost) error {
		if d.Bytes() > options.Memory {
			return bdd.ErrFull
		}
		return options.Meter(done, left)
	})
	return d, err
}

// merger is the reader that builds a diagram.
type merger struct {
	*Diagram
	halves        halves[bdd.Edge]
	inRow, inputs int // that are shown
	recent        []knownWord[bdd.Edge]
	decisions     int
}

func (m *merger) read(index int64, rows []row) race.Cost {
	m.decisions = 0
	for i := range rows {
		m.Outputs[i] = m.ofWords(rows[i][:1<<max(m.inRow-wordBits, 0)], m.inRow)
	}
	m.halves.add(m.Outputs, index, 0, m.inputs-m.inRow)
	return race.Cost(len(rows)*rowWords*wordCost + m.decisions*decisionCost)
}

// ofWords returns the function of the first inputs whose truth table is some words.
func (m *merger) ofWords(words []uint64, inputs int) bdd.Edge {
	if half := len(words) / 2; half > 0 {
		return m.decide(inputs-1, m.ofWords(words[:half], inputs-1), m.ofWords(words[half:], inputs-1))
	}
	return m.ofWord(words[0], inputs)
}

// ofWord returns the function of the first inputs whose truth table is the low bits of a word.
func (m *merger) ofWord(word uint64, inputs int) bdd.Edge {
	for i := inputs; i < wordBits; i++ { // so that equal words are equal functions
		word = word&(1<<(1<<i)-1) | word<<(1<<i)
	}
	if word == 0 || ^word == 0 {
		return bdd.True.NotIf(word == 0)
	}
	known := &m.recent[placeOfWord(word)]
	if known.word != word {
		edge := m.decide(inputs-1, m.ofWord(word, inputs-1), m.ofWord(word>>(1<<(inputs-1)), inputs-1))
		known.word, known.value = word, edge
	}
	return known.value
}

func (m *merger) decide(input int, low, high bdd.Edge) bdd.Edge {
	if low != high {
		m.decisions++
	}
	return m.Decision(bdd.Level(len(m.Order)-1-input), low, high)
}
