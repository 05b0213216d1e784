package rules

import (
	"fmt"
	"math"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/huge"
)

// remembered is how many nonterminals a new one is compared with. Equal ones are
// mostly near, and a table of all would miss the processor's cache for each.
const remembered = 1 << 16

// Finish returns the grammar of a value, clean and small: equal nonterminals are one, and so
// are repeated runs of symbols. A grammar of bits is for reading, and is only cleaned.
func (r *Recorder) Finish(start Symbol, vars *formula.Vars, bits bool) (*Set, error) {
	set, err := r.clean(start, NewSet(vars, bits), !bits)
	if err != nil || bits {
		return set, err
	}
	return set.withSharedRuns(r.threads), nil
}

// Clean is the clean-up alone. The samples of a stored grammar under assumptions
// depend on just these rules, so they must stay as they are from release to release.
func (r *Recorder) Clean(start Symbol, vars *formula.Vars) (*Set, error) {
	return r.clean(start, NewSet(vars, false), false)
}

// clean keeps what the start can reach, and gives a nonterminal only to what is
// shared or is a choice inside a concatenation.
func (r *Recorder) clean(start Symbol, into *Set, merging bool) (*Set, error) {
	if r.overflow {
		return nil, fmt.Errorf("the grammar is %w: it has more than %d symbols", formula.ErrTooLarge, maxSymbols)
	}
	c := cleanup{Recorder: r, set: into, names: huge.Make[Symbol](r.nodes.Len()), named: r.worthNaming(start)}
	if merging {
		c.recent = make([]hashed, min(r.nodes.Len(), remembered))
	}
	for node, named := range c.named {
		if named {
			c.names[node] = c.define(Symbol(node))
		}
	}
	c.define(start)
	return c.set, nil
}

func (r *Recorder) worthNaming(start Symbol) []bool {
	named, reached := huge.Make[bool](r.nodes.Len()), huge.Make[bool](r.nodes.Len())
	for node := start; node >= 0; node-- {
		if node != start && !reached[node] {
			continue
		}
		for _, part := range r.nodes.Of(int32(node)) {
			if !part.IsTerminal() {
				named[part] = reached[part] || r.isUnion[part] && !r.isUnion[node]
				reached[part] = true
			}
		}
	}
	return named
}

type cleanup struct {
	*Recorder
	set                               *Set
	named                             []bool
	names                             []Symbol
	recent                            []hashed // by their hashes; nil if equal ones stay apart
	alternatives, definition, pending []Symbol
}

// hashed is a nonterminal with a hash of its rules, which spares most looks at them.
type hashed struct {
	head Symbol
	hash uint32
}

// endOfRule follows each rule of a definition. It is no symbol, by maxSymbols.
const endOfRule Symbol = math.MaxInt32

func (c *cleanup) define(node Symbol) Symbol {
	c.alternatives, c.definition = c.flatten(c.alternatives[:0], node, node, true), c.definition[:0]
	for _, alternative := range c.alternatives {
		start := len(c.definition)
		c.definition = append(c.flatten(c.definition, alternative, node, false), endOfRule)
		for i, symbol := range c.definition[start : len(c.definition)-1] {
			if !symbol.IsTerminal() {
				c.definition[start+i] = c.names[symbol]
			}
		}
	}
	if c.recent == nil {
		return c.add()
	}
	hash := hashOf(c.definition)
	twin := &c.recent[hash>>32*uint64(len(c.recent))>>32]
	if check := uint32(hash >> 16); twin.hash != check || twin.head > c.set.Start() || !c.defines(twin.head) {
		*twin = hashed{c.add(), check}
	}
	return twin.head
}

func (c *cleanup) add() Symbol {
	for rest := c.definition; len(rest) > 0; {
		end := slices.Index(rest, endOfRule)
		c.set.AddRule(rest[:end]...)
		rest = rest[end+1:]
	}
	return c.set.EndNonterminal()
}

// defines reports whether the definition is that of a nonterminal.
func (c *cleanup) defines(head Symbol) bool {
	rest := c.definition
	for rule, end := c.set.Rules(head); rule < end; rule++ {
		body := c.set.Body(rule)
		if len(rest) <= len(body) || rest[len(body)] != endOfRule || !slices.Equal(body, rest[:len(body)]) {
			return false
		}
		rest = rest[len(body)+1:]
	}
	return len(rest) == 0
}

// flatten appends the parts of nested unions, or of nested concatenations,
// down to nonterminals other than the one being defined.
func (c *cleanup) flatten(parts []Symbol, node, defined Symbol, union bool) []Symbol {
	for c.pending = append(c.pending, node); len(c.pending) > 0; {
		next := c.pending[len(c.pending)-1]
		c.pending = c.pending[:len(c.pending)-1]
		if next.IsTerminal() || c.isUnion[next] != union || c.named[next] && next != defined {
			parts = append(parts, next)
			continue
		}
		for _, part := range slices.Backward(c.nodes.Of(int32(next))) {
			c.pending = append(c.pending, part)
		}
	}
	return parts
}
