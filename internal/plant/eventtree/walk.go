package eventtree

import (
	"cmp"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/plant/stochastic"
	"github.com/cfsat/cfsat/internal/source"
)

// Links and named branches can double the paths again and again. These limits are met within a second or two.
const (
	maxPaths = 1 << 20
	maxSteps = 1 << 24 // instructions that are run, and gates and expressions that are copied
	maxDepth = 100_000 // forks, branches and links on one path
)

// path is a walk's state. Its lists run backward and are never changed, so a fork shares them.
type path struct {
	initiator *Initiator
	settings  *settings
	forks     *choice
	since     *choice // the last fork before the current tree
	formulas  *collected
	factors   *factor
	depth     int
	sequence  *Sequence // whose instructions are running or have run; nil before the current tree's end
	from      *path     // that has linked to the current tree

	weighted bool // the tree has collected an expression
	bare     bool // the tree has collected nothing
	linked   bool
}

// choice is the state of a functional event.
type choice struct {
	event, state string
	before       *choice
}

// collected is a formula on a path.
type collected struct {
	formula  *Formula // nil for those of an earlier initiating event
	settings *settings
	all      formula.Ref // the conjunction up to here
	before   *collected
	earlier  []*path // of that initiating event
}

// factor is an expression on a path.
type factor struct {
	CollectExpression      // the zero value in the first
	when              path // it was collected
	own, product      *stochastic.Expr
	before            *factor
}

func (p *path) conjunction() formula.Ref {
	if p.formulas == nil {
		return formula.True
	}
	return p.formulas.all
}

// state returns that of a functional event in the current tree, or "".
func (p *path) state(event string) string {
	for c := p.forks; c != p.since; c = c.before {
		if c.event == event {
			return c.state
		}
	}
	return ""
}

func (p *path) passes(t Test) bool {
	if t.Initiating {
		return t.Event == p.initiator.Name || slices.Contains(p.initiator.Groups, t.Event)
	}
	return p.state(t.Event) == t.State
}

// walker follows the paths of initiating events.
type walker struct {
	*circuit
	sequences  map[*Initiator][]string // in the order in which they are reached
	ends       map[End][]*path
	linking    map[End][]*path // those that go on in another tree
	paths      int
	conditions map[stochastic.Variation]source.Place
	warnings   []*source.Error
	factors    map[string]bool
	warned     map[End]bool
}

// walk follows an initiating event's paths, unless that is done.
func (w *walker) walk(in *Initiator) error {
	if _, done := w.sequences[in]; done || in.Tree == nil {
		return nil
	}
	w.sequences[in] = nil
	starts := []Term{{Factor: stochastic.Whole(1), Formula: formula.True}}
	if in.After != nil {
		var err error
		if starts, err = w.consequence(in.After); err != nil {
			return err
		}
	}
	for _, start := range starts {
		p := path{initiator: in, settings: w.unchanged, factors: &factor{product: start.Factor}}
		if start.Formula != formula.True {
			p.formulas = &collected{all: start.Formula, earlier: start.paths}
		}
		if err := in.Start.run(w, &p); err != nil {
			return err
		}
		p.weighted, p.bare = false, true
		if err := w.follow(in.Tree, p); err != nil {
			return err
		}
	}
	return nil
}

func (w *walker) follow(b *Branch, p path) error {
	if p.depth++; p.depth > maxDepth {
		return b.At.Errorf("a path of the event tree is longer than the limit of %d branches", maxDepth)
	}
	switch err := b.Instructions.run(w, &p); {
	case err != nil:
		return err
	case b.Next != nil:
		return w.follow(b.Next, p)
	case b.Sequence != nil:
		return w.arrive(b, p)
	case p.state(b.Fork.Event) != "":
		return b.At.Errorf("a path forks twice on the functional event %q", b.Fork.Event)
	}
	w.steps += p.depth / 16 // for the search in state
	before := p.forks
	for i, next := range b.Fork.Branches {
		p.forks = &choice{b.Fork.Event, b.Fork.States[i], before}
		if err := w.follow(next, p); err != nil {
			return err
		}
	}
	return nil
}

func (w *walker) arrive(b *Branch, p path) error {
	if w.paths++; w.paths > maxPaths {
		return b.At.Errorf("through their links and branches, the event trees have more paths than the limit of %d", maxPaths)
	}
	p.sequence = b.Sequence
	if err := b.Sequence.Instructions.run(w, &p); err != nil {
		return err
	}
	end := End{p.initiator, b.Sequence.Name}
	if p.linked {
		w.linking[end] = append(w.linking[end], &p)
		return nil
	}
	if w.ends[end] == nil {
		w.sequences[p.initiator] = append(w.sequences[p.initiator], end.Sequence)
	}
	w.ends[end] = append(w.ends[end], &p)
	return nil
}

func (b Block) run(w *walker, p *path) error {
	if w.steps += 1 + len(b); w.steps > maxSteps {
		return p.initiator.At.Errorf("through their links, rules and settings, the event trees take more steps than the limit of %d", maxSteps)
	}
	for _, instruction := range b {
		if err := instruction.run(w, p); err != nil {
			return err
		}
	}
	return nil
}

func (i If) run(w *walker, p *path) error {
	condition, err := w.evaluate(i.Condition, p)
	if err != nil {
		return err
	}
	if _, noted := w.conditions[condition.Varies]; condition.Varies != 0 && !noted {
		w.conditions[condition.Varies] = i.At
	}
	if condition.Value.Sign() != 0 {
		return i.Then.run(w, p)
	}
	return i.Else.run(w, p)
}

func (l Link) run(w *walker, p *path) error {
	if p.sequence == nil {
		return l.At.Errorf("only a sequence can link to another event tree")
	}
	next := *p
	next.since, next.from, next.sequence, next.linked, p.linked = p.forks, p, nil, false, true
	return w.follow(l.Tree, next)
}

func (c CollectFormula) run(w *walker, p *path) error {
	p.formulas, p.bare = w.collect(p.formulas, c.Formula, p.settings), false
	return w.fault
}

func (w *walker) collect(before *collected, f *Formula, s *settings) *collected {
	all := w.copy(f.Ref, s)
	if before != nil {
		all = w.join(formula.And, before.all, all)
	}
	return &collected{formula: f, settings: s, all: all, before: before}
}

func (c CollectExpression) run(w *walker, p *path) (err error) {
	p.factors, err = w.multiply(p.factors, c, *p)
	p.weighted, p.bare = true, false
	return err
}

func (w *walker) multiply(before *factor, c CollectExpression, when path) (*factor, error) {
	own, err := w.evaluate(c.Factor, &when)
	if err != nil {
		return nil, err
	}
	if own.Value.Sign() < 0 {
		return nil, c.At.Errorf("a frequency or a collected expression cannot be negative")
	}
	product := stochastic.Apply(c.At, "mul", before.product, own)
	if product.Fault != nil {
		return nil, product.Fault.Located()
	}
	w.steps += arithmeticSteps
	return &factor{c, when, own, product, before}, nil
}

// arithmeticSteps is about what an operation on fractions costs, in steps.
const arithmeticSteps = 16

// evaluate returns an expression as it reads on a path.
func (w *walker) evaluate(e *stochastic.Expr, p *path) (*stochastic.Expr, error) {
	s := w.versions.Substitution(func(part *stochastic.Expr) *stochastic.Expr {
		if test, isTest := w.Tests[part]; isTest {
			return stochastic.Truth(p.passes(test))
		}
		return p.settings.values[part]
	})
	e = s.Of(e)
	if w.steps += s.Work(); e.Fault != nil {
		return nil, e.Fault.Located()
	}
	return e, nil
}

func (s SetEvent) run(w *walker, p *path) error {
	value := w.copy(s.Value.Ref, p.settings)
	return w.set(p, s.Direction, func(old *settings) *settings { return w.withEvent(old, s.Target.Ref, value) })
}

func (s SetValue) run(w *walker, p *path) error {
	value, err := w.evaluate(s.Value, p)
	if err != nil {
		return err
	}
	return w.set(p, s.Direction, func(old *settings) *settings { return w.withValue(old, s.Target, value) })
}

func (w *walker) set(p *path, d Direction, change func(*settings) *settings) (err error) {
	if d.Forward {
		p.settings = change(p.settings)
	}
	if d.Backward {
		p.formulas = w.collectAgain(p.formulas, change)
		p.factors, err = w.multiplyAgain(p.factors, change)
	}
	return cmp.Or(err, w.fault)
}

func (w *walker) collectAgain(c *collected, change func(*settings) *settings) *collected {
	if c == nil || c.formula == nil {
		return c
	}
	return w.collect(w.collectAgain(c.before, change), c.formula, change(c.settings))
}

// multiplyAgain keeps the product where nothing changes, since paths with the same product are united.
func (w *walker) multiplyAgain(f *factor, change func(*settings) *settings) (*factor, error) {
	if f.before == nil {
		return f, nil
	}
	before, err := w.multiplyAgain(f.before, change)
	if err != nil {
		return nil, err
	}
	when := f.when
	when.settings = change(when.settings)
	again, err := w.multiply(before, f.CollectExpression, when)
	if err == nil && again.own == f.own && before.product == f.before.product {
		again.product = f.product
	}
	return again, err
}
