package rules

import (
	"slices"

	"github.com/cfsat/cfsat/internal/base/huge"
	"github.com/cfsat/cfsat/internal/base/lists"
)

// Engines write the same run of symbols into thousands of rules. This gives such
// a run a nonterminal, in the manner of Re-Pair (Larsson and Moffat, 1999): frequent
// neighbours become one symbol, again and again. Re-Pair replaces one pair at a time;
// a round here replaces all that are about the most frequent where they stand.

const (
	// A round that shortens the rules by less than one part in this many is the last.
	leastGain = 32
	// leastSaving is how many symbols a run must save to be worth a nonterminal.
	leastSaving = 4
	// shortestOpen is the length from which a body is worth shortening.
	shortestOpen = 3
)

// pairing is a grammar's rules while their symbols are being paired.
type pairing struct {
	original *Set                // each body shrinks in its room, and is then followed by endOfRule
	open     [][]Symbol          // the bodies that may still shrink
	pairs    lists.Table[Symbol] // their symbols follow the nonterminals

	tallies    []tally // one for each thread
	magnitudes []uint8
}

// pair returns the index of a pair, or a negative number for any other symbol.
func (p *pairing) pair(s Symbol) int32 {
	if s.IsTerminal() {
		return -1
	}
	return int32(s - p.original.Start() - 1)
}

func (p *pairing) body(rule int32) []Symbol {
	body := p.original.Body(rule)
	if end := slices.Index(body, endOfRule); end >= 0 {
		return body[:end]
	}
	return body
}

// withSharedRuns returns a grammar of the same words, in the same order. It spoils s.
func (s *Set) withSharedRuns(threads int) *Set {
	p := &pairing{original: s, tallies: make([]tally, threads)}
	for rule := range int32(s.NumRules()) {
		if body := s.Body(rule); len(body) >= shortestOpen {
			p.open = huge.Append(p.open, body)
		}
	}
	size := len(s.bodies.Items())
	for gain := size; gain*leastGain > size; size -= gain {
		gain = p.round()
	}
	if p.pairs.Len() == 0 {
		return s
	}
	return p.write()
}

// round returns by how many symbols it shortens the bodies.
func (p *pairing) round() (gain int) {
	frequencies, stillOpen := p.frequencies(), p.open[:0]
	for _, body := range p.open {
		paired := body[:0]
		for i := 0; i < len(body); i++ {
			symbol := body[i]
			if f := frequencies[i]; f > 0 && f >= frequencies[i+1] && (i == 0 || f >= frequencies[i-1]) {
				key, _ := p.pairs.Intern(body[i : i+2]...)
				symbol = p.original.Start() + 1 + Symbol(key)
				i++
			}
			paired = append(paired, symbol)
		}
		if frequencies = frequencies[len(body):]; len(paired) == len(body) {
			continue
		}
		if body[len(paired)], gain = endOfRule, gain+len(body)-len(paired); len(paired) >= shortestOpen {
			stillOpen = append(stillOpen, paired)
		}
	}
	p.open = stillOpen
	return gain
}

// worthNaming reports for each pair whether it should be a nonterminal, and not be written out.
func (p *pairing) worthNaming() []bool {
	uses, lengths, named := make([]int, p.pairs.Len()), make([]int, p.pairs.Len()), make([]bool, p.pairs.Len())
	count := func(symbols []Symbol) {
		for _, symbol := range symbols {
			if pair := p.pair(symbol); pair >= 0 {
				uses[pair]++
			}
		}
	}
	count(p.pairs.Items())
	for rule := range int32(p.original.NumRules()) {
		count(p.body(rule))
	}
	for pair := range named {
		for _, symbol := range p.pairs.Of(int32(pair)) {
			if inner := p.pair(symbol); inner >= 0 && !named[inner] {
				lengths[pair] += lengths[inner]
			} else {
				lengths[pair]++
			}
		}
		named[pair] = uses[pair]*lengths[pair]-uses[pair]-lengths[pair] >= leastSaving
	}
	return named
}

// writing puts each run before the first nonterminal that uses it.
type writing struct {
	*pairing
	set   *Set
	named []bool
	names []Symbol // of each nonterminal and pair, once it is written; else -1
}

func (p *pairing) write() *Set {
	s := p.original
	w := writing{p, NewSet(s.vars, s.bits), p.worthNaming(), slices.Repeat([]Symbol{-1}, len(s.ends)+p.pairs.Len())}
	w.set.bodies.Grow(s.NumRules()+p.pairs.Len(), len(s.bodies.Items()))
	var symbols []Symbol
	var ends []int
	for head := range s.Start() + 1 {
		symbols, ends = symbols[:0], append(ends[:0], 0)
		for rule, end := s.Rules(head); rule < end; rule++ {
			symbols = w.appendSymbols(symbols, p.body(rule))
			ends = append(ends, len(symbols))
		}
		for i := range len(ends) - 1 {
			w.set.AddRule(symbols[ends[i]:ends[i+1]]...)
		}
		w.names[head] = w.set.EndNonterminal()
	}
	return w.set
}

// appendSymbols writes out or names the pairs of a body. They nest no deeper than there were rounds.
func (w *writing) appendSymbols(symbols, body []Symbol) []Symbol {
	for _, symbol := range body {
		switch pair := w.pair(symbol); {
		case symbol.IsTerminal():
			symbols = append(symbols, symbol)
		case w.names[symbol] >= 0:
			symbols = append(symbols, w.names[symbol])
		default:
			start := len(symbols)
			if symbols = w.appendSymbols(symbols, w.pairs.Of(pair)); w.named[pair] {
				w.set.AddRule(symbols[start:]...)
				w.names[symbol] = w.set.EndNonterminal()
				symbols = append(symbols[:start], w.names[symbol])
			}
		}
	}
	return symbols
}
