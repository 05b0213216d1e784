package eventtree

import (
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/plant/stochastic"
	"github.com/cfsat/cfsat/internal/source"
)

// Term is a part of a sum: a factor, times the probability of a formula.
type Term struct {
	Factor  *stochastic.Expr
	Formula formula.Ref
	paths   []*path
}

// Sum is the value of a sequence or a consequence.
type Sum struct {
	Initiator, Name string // the first is empty for a consequence
	Label           string
	Terms           []Term
}

// Outcome is what a walk has found.
type Outcome struct {
	// Formula holds the gates of all terms. Its variables are the layer's, and then some more.
	Formula *formula.Formula
	// Weights has the expression of each variable's probability, or of the factor that it stands for.
	Weights []*stochastic.Expr
	Factors map[string]bool // the names of the variables that stand for factors
	Sums    []Sum
	// Conditions has the place of an instruction whose condition varies in that way. It was taken at its exact value.
	Conditions map[stochastic.Variation]source.Place
	Warnings   []*source.Error
}

func newWalker(layer *Layer) *walker {
	return &walker{circuit: newCircuit(layer), sequences: map[*Initiator][]string{}, ends: map[End][]*path{}, linking: map[End][]*path{},
		conditions: map[stochastic.Variation]source.Place{}, warned: map[End]bool{}, factors: map[string]bool{}}
}

// Sums returns the value of each sequence that an initiating event reaches, and then of each consequence.
func (layer *Layer) Sums(initiators []*Initiator, consequences []*Consequence) (*Outcome, error) {
	w := newWalker(layer)
	var sums []Sum
	for _, in := range initiators {
		if err := w.walk(in); err != nil {
			return nil, err
		}
		for _, name := range w.sequences[in] {
			end := End{in, name}
			sums = append(sums, Sum{in.Name, name, w.ends[end][0].sequence.Label, w.terms(w.counted(end, w.ends[end]))})
		}
	}
	for _, c := range consequences {
		terms, err := w.consequence(c)
		if err != nil {
			return nil, err
		}
		sums = append(sums, Sum{Name: c.Name, Label: c.Label, Terms: terms})
	}
	return w.outcome(sums, formula.True)
}

// FactorMark begins the name of a variable that stands for a factor, as it does that of an initiating event in CAFTA.
const FactorMark = "%"

func isOne(x *big.Rat) bool { return x.IsInt() && x.Num().IsInt64() && x.Num().Int64() == 1 }

// OneFormula returns an outcome whose formula has the value of a consequence as its weight. Each term gets a
// variable that weighs its factor if true and 1 if false, and exactly one of these is true.
func (layer *Layer) OneFormula(c *Consequence) (*Outcome, error) {
	w := newWalker(layer)
	terms, err := w.consequence(c)
	if err != nil {
		return nil, err
	}
	sums := []Sum{{Name: c.Name, Label: c.Label, Terms: terms}}
	if len(terms) == 1 && terms[0].Factor.Varies == 0 && isOne(terms[0].Factor.Value) {
		return w.outcome(sums, terms[0].Formula)
	}
	var factors, products []formula.Ref
	for _, t := range terms {
		factor := w.addVariable(FactorMark+t.paths[0].initiator.Name, t.Factor)
		w.factors[w.names[factor]] = true
		factors, products = append(factors, factor.Ref()), append(products, w.builder.And(factor.Ref(), t.Formula))
	}
	root := w.builder.Or(products...)
	if len(factors) > 1 {
		root = w.builder.And(w.builder.Between(0, 1, factors...), root)
	}
	return w.outcome(sums, root)
}

func (w *walker) outcome(sums []Sum, root formula.Ref) (*Outcome, error) {
	mixed := w.twoVersions()
	for _, sum := range sums {
		for _, t := range sum.Terms {
			if t.Factor.Fault != nil {
				return nil, t.Factor.Fault.Located()
			}
			for _, p := range t.paths {
				if all := p.conjunction(); !all.IsLit() && mixed[all.Gate()] >= 0 {
					return nil, p.initiator.At.Errorf(`a path to %q collects %q with two different probabilities; set it before both, or with direction="both"`,
						sum.Name, w.names[mixed[all.Gate()]])
				}
			}
		}
	}
	return &Outcome{w.builder.Build(w.vars(), root), w.expressions, w.factors, sums, w.conditions, w.warnings}, nil
}

func (w *walker) consequence(c *Consequence) ([]Term, error) {
	var paths []*path
	for _, end := range c.Ends {
		if err := w.walk(end.Initiator); err != nil {
			return nil, err
		}
		arrived := w.ends[end]
		if arrived == nil { // a sequence that always links has no value of its own to agree with
			arrived = w.linking[end]
		}
		paths = append(paths, w.counted(end, arrived)...)
	}
	return w.terms(withoutContinuations(paths)), nil
}

// withoutContinuations leaves out each path that only goes on from another of them, through links.
func withoutContinuations(paths []*path) []*path {
	linking := map[*path]bool{}
	for _, p := range paths {
		if p.linked {
			linking[p] = true
		}
	}
	return slices.DeleteFunc(paths, func(p *path) bool {
		for p = p.from; p != nil && !linking[p]; {
			p = p.from
		}
		return p != nil
	})
}

// counted leaves out the paths to a sequence that collect nothing while others do, as SCRAM does.
func (w *walker) counted(end End, paths []*path) []*path {
	kept := slices.DeleteFunc(slices.Clone(paths), func(p *path) bool { return p.bare })
	if len(kept) == 0 {
		return paths
	}
	const most = 20
	if len(kept) < len(paths) && !w.warned[end] && len(w.warnings) < most {
		w.warned[end] = true
		w.warnings = append(w.warnings, end.Initiator.At.Errorf("a path to %q collects nothing while others do, and is left out", end.Sequence))
	}
	return kept
}

// terms unites the formulas of paths that have parted after their last factor. All other paths add up,
// and so do those that collect only expressions.
func (w *walker) terms(paths []*path) []Term {
	var united []Term
	byFactor := map[*stochastic.Expr]int{}
	for _, p := range paths {
		product := p.factors.product
		if _, known := byFactor[product]; !known {
			byFactor[product], united = len(united), append(united, Term{Factor: product})
		}
		united[byFactor[product]].paths = append(united[byFactor[product]].paths, p)
	}
	var terms []Term
	var factors [][]*stochastic.Expr
	type part struct {
		initiator *Initiator
		formula   formula.Ref
	}
	places := map[part]int{}
	for _, t := range united {
		conjunctions := make([]formula.Ref, len(t.paths))
		for i, p := range t.paths {
			conjunctions[i] = p.conjunction()
		}
		if !slices.ContainsFunc(t.paths, func(p *path) bool { return !p.weighted || p.formulas != nil }) {
			t.Factor = stochastic.Apply(t.paths[0].initiator.At, "mul", t.Factor, stochastic.Whole(len(t.paths)))
		}
		key := part{t.paths[0].initiator, w.join(formula.Or, conjunctions...)}
		if _, known := places[key]; !known {
			places[key], terms, factors = len(terms), append(terms, Term{Formula: key.formula}), append(factors, nil)
		}
		i := places[key]
		terms[i].paths, factors[i] = append(terms[i].paths, t.paths...), append(factors[i], t.Factor)
	}
	for i := range terms {
		terms[i].Factor = stochastic.Apply(terms[i].paths[0].initiator.At, "add", factors[i]...)
	}
	return terms
}

// Route describes a path, for a drawing.
type Route struct {
	Initiator string
	States    []string // such as "cooling: failure"
	Formulas  []*Formula
	After     []Route // of an earlier initiating event, of which one comes first
}

// Routes describes the term's paths.
func (t Term) Routes() []Route { return routes(t.paths) }

func routes(paths []*path) []Route {
	all := make([]Route, len(paths))
	for i, p := range paths {
		r := &all[i]
		r.Initiator = p.initiator.Name
		for c := p.forks; c != nil; c = c.before {
			r.States = append(r.States, c.event+": "+c.state)
		}
		for c := p.formulas; c != nil; c = c.before {
			if c.formula == nil {
				r.After = routes(c.earlier)
			} else {
				r.Formulas = append(r.Formulas, c.formula)
			}
		}
		slices.Reverse(r.States)
		slices.Reverse(r.Formulas)
	}
	return all
}
