package openpsa

import (
	"iter"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/plant/stochastic"
	"github.com/cfsat/cfsat/parser/internal/netlist"
)

const (
	maxMembers = 1000
	// maxCauses bounds the events that all groups add, each counted once for each of its members.
	maxCauses = 1 << 20
)

// group is a common-cause group. Each set of its members that can fail together becomes
// a basic event, such as [a+b], and each member the disjunction of those that it is in.
type group struct {
	*element
	scope   *scope
	private bool
	members []*definition
	added   bool
}

func (g *group) needed() bool {
	return slices.ContainsFunc(g.members, func(d *definition) bool { return d.needed })
}

// declareMembers defines the members of all groups, or adopts those that are defined.
func (m *model) declareMembers() error {
	for _, g := range m.groups {
		for _, part := range g.Children {
			if part.Tag != "members" {
				continue
			}
			for _, e := range part.Children {
				if err := m.declareMember(g, e); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (m *model) declareMember(g *group, e *element) error {
	if !isReference(e) {
		return unsupported(e)
	}
	k := key{name: e.Attribute("name")}
	d := m.visible(k, g.scope)
	if d == nil || g.private && d.scope != g.scope && d.group != nil { // a private group may repeat another's names
		if err := m.define(e, basicEvent, g.scope, g.private); err != nil {
			return err
		}
		d = g.scope.own[k]
	}
	switch {
	case d.kind != basicEvent:
		return faultAt(e, "%q is a %s, and only basic events have common causes", d.name, d.kind)
	case d.group != nil:
		return faultAt(e, "%q is already a member of the common-cause group %q", d.name, d.group.Attribute("name"))
	case len(d.Children) > 0:
		m.warn(d.element, "the distribution of the common-cause group %q replaces the probability of %q", g.Attribute("name"), d.name)
	}
	d.group, g.members = g, append(g.members, d)
	return nil
}

func (l *linker) addGroup(g *group) error {
	if g.added {
		return nil
	}
	g.added = true
	bySize, err := l.commonCauses(g)
	if err == nil {
		err = l.reserveCauses(g, bySize)
	}
	if err != nil {
		if g.needed() {
			return err
		}
		l.pardon(err)
		return nil
	}
	causes := make([][]netlist.Term, len(g.members))
	for size, p := range bySize {
		if p == nil {
			continue
		}
		for set := range subsets(len(g.members), size) {
			names := make([]string, size)
			for i, member := range set {
				names[i] = l.label(g.members[member])
			}
			cause := netlist.Mention{Name: "[" + strings.Join(names, "+") + "]", Place: g.Place}
			if size == 1 {
				l.describe(cause.Name, g.members[set[0]].element)
			}
			l.describe(cause.Name, g.element)
			if err := l.addInput(cause, p); err != nil {
				return err
			}
			for _, member := range set {
				causes[member] = append(causes[member], netlist.Term{Mention: cause})
			}
		}
	}
	for i, d := range g.members {
		if err := l.net.Define(l.mention(d), netlist.Term{Gate: netlist.GateOf(formula.Or, false), Operands: causes[i]}); err != nil {
			return err
		}
	}
	return nil
}

func (l *linker) reserveCauses(g *group, bySize []*expr) error {
	total := big.NewInt(int64(l.causes))
	for size, p := range bySize {
		if p != nil {
			sets := new(big.Int).Binomial(int64(len(g.members)), int64(size))
			total.Add(total, sets.Mul(sets, big.NewInt(int64(size))))
		}
	}
	if total.Cmp(big.NewInt(maxCauses)) > 0 {
		return faultAt(g.element, "with the group %q, members have more common causes than the limit of %d", g.Attribute("name"), maxCauses)
	}
	l.causes = int(total.Int64())
	return nil
}

// subsets yields the sets of that size of the numbers below n, in one slice.
func subsets(n, size int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		var extend func(set []int, from int) bool
		extend = func(set []int, from int) bool {
			if len(set) == size {
				return yield(set)
			}
			for next := from; n-next >= size-len(set); next++ {
				if !extend(append(set, next), next+1) {
					return false
				}
			}
			return true
		}
		extend(make([]int, 0, size), 0)
	}
}

// commonCauses returns the probability that just one given set of members fails,
// by its size. It is nil for a size that the model does not have.
func (l *linker) commonCauses(g *group) ([]*expr, error) {
	n, model := len(g.members), g.Attribute("model")
	firstLevel, known := map[string]int{"beta-factor": n, "MGL": 2, "alpha-factor": 1, "phi-factor": 1}[model]
	switch {
	case !known:
		return nil, faultAt(g.element, "the common-cause model %q is not supported: there are beta-factor, MGL, alpha-factor and phi-factor", model)
	case n < 2 || n > maxMembers:
		return nil, faultAt(g.element, "a common-cause group has from 2 to the limit of %d members, not %d", maxMembers, n)
	}
	total, factors, err := l.readGroup(g, firstLevel)
	if err != nil {
		return nil, err
	}
	var shares []*expr
	switch model {
	case "beta-factor":
		shares, factors[1] = factors, g.apply("sub", stochastic.Whole(1), factors[n])
	case "MGL":
		shares = g.greekLetters(factors)
	case "alpha-factor":
		if g.apply("add", factors[1:]...).Value.Sign() == 0 {
			return nil, faultAt(g.element, "the alpha factors are all 0")
		}
		shares = g.alphaFactors(factors)
	default:
		shares = factors
		if sum, _ := g.apply("add", factors[1:]...).Value.Float64(); math.Abs(sum-1) > 1e-4 {
			l.warn(g.element, "the phi factors of %q do not add up to 1", g.Attribute("name"))
		}
	}
	for size, share := range shares {
		if share != nil {
			shares[size] = g.apply("mul", share, total)
		}
	}
	return shares, nil
}

// readGroup returns a member's whole probability, and the factors by level, up to the last that is given.
func (l *linker) readGroup(g *group, firstLevel int) (total *expr, factors []*expr, err error) {
	var listed []*element
	for _, part := range g.Children {
		switch {
		case part.Tag == "members":
		case part.Tag == "factors":
			listed = append(listed, part.Children...)
		case part.Tag == "distribution" && total == nil:
			if total, err = l.values.probability(part, g.Attribute("name"), g.scope, g.needed()); err != nil {
				return nil, nil, err
			}
		default:
			listed = append(listed, part)
		}
	}
	factors = make([]*expr, len(g.members)+1)
	level, last := firstLevel-1, 0
	for _, e := range listed {
		if e.Tag != "factor" {
			return nil, nil, unsupported(e)
		}
		if level++; e.Attribute("level") != "" {
			if level, err = wholeNumber(e, "level"); err != nil {
				return nil, nil, err
			}
		}
		if g.Attribute("model") == "beta-factor" && level == 2 { // beta is also the first Greek letter
			level = firstLevel
		}
		if level < firstLevel || level >= len(factors) || factors[level] != nil {
			return nil, nil, faultAt(e, "this group takes one factor for each level from %d to %d, and has no room for this one of level %d", firstLevel, len(g.members), level)
		}
		if factors[level], err = l.values.probability(e, g.Attribute("name"), g.scope, g.needed()); err != nil {
			return nil, nil, err
		}
		last = max(last, level)
	}
	if total == nil || last == 0 || slices.Contains(factors[firstLevel:last+1], nil) {
		return nil, nil, faultAt(g.element, "a common-cause group needs a <distribution>, and a <factor> for each level from %d to its last", firstLevel)
	}
	return total, factors[:last+1], nil
}

func (g *group) apply(operation string, arguments ...*expr) *expr {
	return stochastic.Apply(g.Place, operation, arguments...)
}

// amongSets divides a member's share of a level among the sets of that size that it is in.
func (g *group) amongSets(share *expr, size int) *expr {
	sets := new(big.Int).Binomial(int64(len(g.members)-1), int64(size-1))
	return g.apply("div", share, stochastic.Constant(new(big.Rat).SetInt(sets)))
}

// greekLetters takes factor k for the chance that a failure of k-1 members spreads to another.
func (g *group) greekLetters(factors []*expr) []*expr {
	shares, reached := make([]*expr, len(factors)), stochastic.Whole(1)
	for size := 1; size < len(factors); size++ {
		further := stochastic.Whole(0)
		if size+1 < len(factors) {
			further = g.apply("mul", reached, factors[size+1])
		}
		shares[size], reached = g.amongSets(g.apply("sub", reached, further), size), further
	}
	return shares
}

// alphaFactors takes factor k for the fraction of failures that have k members.
func (g *group) alphaFactors(factors []*expr) []*expr {
	shares := make([]*expr, len(factors))
	for size := 1; size < len(factors); size++ {
		shares[size] = g.apply("mul", stochastic.Whole(size), factors[size])
	}
	all := g.apply("add", shares[1:]...)
	for size := 1; size < len(factors); size++ {
		shares[size] = g.amongSets(g.apply("div", shares[size], all), size)
	}
	return shares
}
