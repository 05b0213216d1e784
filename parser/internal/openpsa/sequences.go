package openpsa

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/plant"
	"github.com/cfsat/cfsat/internal/plant/eventtree"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/parser/internal/reading"
)

// isSequence reports whether a signal is EVENT/SEQUENCE or a consequence, and no event's name.
func (m *model) isSequence(signal string) bool {
	if k := (key{name: signal}); m.firstEventTree() == nil || m.visible(k, m.root) != nil || m.named[k] != nil {
		return false
	}
	isIt := func(e *element) bool {
		return (e.Tag == consequenceTag || e.Tag == consequenceGroupTag) && e.Attribute("name") == signal
	}
	return strings.Contains(signal, "/") || slices.ContainsFunc(m.layer, func(p placed) bool {
		return isIt(p.element) || slices.ContainsFunc(p.Children, isIt)
	})
}

// linkSequences returns an output for each term of each sequence and consequence, or of the chosen one.
func (l *linker) linkSequences(chosen string) (*reading.Result, error) {
	if l.firstEventTree() == nil {
		return nil, l.errorf("the input has no event tree, and so no sequences")
	}
	y, err := newLayer(l)
	if err != nil {
		return nil, err
	}
	var initiators []*eventtree.Initiator
	var consequences []*eventtree.Consequence
	if chosen == "" {
		initiators, consequences, err = y.everything()
	} else {
		consequences = append(consequences, nil)
		consequences[0], err = y.chosen(chosen)
	}
	if err != nil {
		return nil, err
	}
	result, outcome, err := y.walk(func() (*eventtree.Outcome, error) { return y.Sums(initiators, consequences) })
	if err != nil {
		return nil, err
	}
	for i, sum := range outcome.Sums {
		for _, t := range sum.Terms {
			name := strings.TrimPrefix(sum.Initiator+"/"+sum.Name, "/")
			result.Outputs = append(result.Outputs, reading.Output{Name: name, Formula: outcome.Formula.WithRoot(t.Formula)})
		}
		if sum.Name == chosen && y.consequenceNamed(chosen) == nil {
			end := consequences[0].Ends[0]
			outcome.Sums[i].Initiator, outcome.Sums[i].Name = end.Initiator.Name, end.Sequence
		}
	}
	result.FaultTree.Sums = outcome.Sums
	return result, nil
}

// linkSequence returns one sequence or consequence as a formula.
func (l *linker) linkSequence(chosen string) (*reading.Result, error) {
	y, err := newLayer(l)
	if err != nil {
		return nil, err
	}
	c, err := y.chosen(chosen)
	if err != nil {
		return nil, err
	}
	result, outcome, err := y.walk(func() (*eventtree.Outcome, error) { return y.OneFormula(c) })
	if err != nil {
		return nil, err
	}
	result.Outputs = []reading.Output{{Name: chosen, Formula: outcome.Formula}}
	result.FaultTree.Tree = func(int) *plant.Node { return y.draw(outcome.Sums[0]) }
	return result, nil
}

// everything translates the whole layer, so that a fault anywhere is reported.
func (y *layer) everything() (initiators []*eventtree.Initiator, consequences []*eventtree.Consequence, err error) {
	for _, tag := range []string{initiatorTag, consequenceTag, consequenceGroupTag, eventTreeTag, branchTag, sequenceTag, ruleTag} {
		for _, it := range y.byTag[tag] {
			switch err := y.translate(it); {
			case err != nil:
				return nil, nil, err
			case it.consequence != nil:
				consequences = append(consequences, it.consequence)
			case it.initiator != nil && it.initiator.Tree != nil:
				initiators = append(initiators, it.initiator)
			case it.initiator != nil:
				y.warn(it.element, "the initiating event %q has no event tree, and so no sequences", it.name)
			}
		}
	}
	if len(initiators) == 0 {
		return nil, nil, y.errorf("the input has no initiating event with an event tree, and so no sequences")
	}
	return initiators, consequences, nil
}

func (y *layer) consequenceNamed(name string) *item {
	return cmp.Or(y.items[keyOf(consequenceGroupTag, name, nil)], y.items[keyOf(consequenceTag, name, nil)])
}

// chosen returns the consequence with that name, or one that has just the sequence EVENT/SEQUENCE.
func (y *layer) chosen(signal string) (*eventtree.Consequence, error) {
	if it := y.consequenceNamed(signal); it != nil {
		err := y.translate(it)
		return it.consequence, err
	}
	for _, it := range y.byTag[initiatorTag] {
		sequence, isIts := strings.CutPrefix(signal, it.name+"/")
		if !isIts {
			continue
		}
		err := y.translate(it)
		reached := slices.IndexFunc(y.sequences[sequence], func(s *item) bool { return s.done })
		switch {
		case err != nil:
			return nil, err
		case it.initiator.Tree == nil:
			return nil, faultAt(it.element, "the initiating event %q has no event tree", it.name)
		case reached < 0:
			return nil, y.unknown("sequence", sequence, slices.DeleteFunc(y.byTag[sequenceTag], func(s *item) bool { return !s.done }))
		}
		return &eventtree.Consequence{Name: signal, Label: y.sequences[sequence][reached].sequence.Label,
			Ends: []eventtree.End{{Initiator: it.initiator, Sequence: sequence}}}, nil
	}
	if event, _, found := strings.Cut(signal, "/"); found {
		return nil, y.unknown("initiating event", event, y.byTag[initiatorTag])
	}
	return nil, y.unknown("consequence", signal, slices.Concat(y.byTag[consequenceTag], y.byTag[consequenceGroupTag]))
}

func (y *layer) unknown(what, name string, known []*item) error {
	names := make([]string, len(known))
	for i, it := range known {
		names[i] = it.name
	}
	return y.errorf("%s", spell.Unknown(what, name, slices.Values(names)))
}

// walk links the fault trees that the translated instructions use, and runs a walk over them. The result has no outputs yet.
func (y *layer) walk(run func() (*eventtree.Outcome, error)) (*reading.Result, *eventtree.Outcome, error) {
	y.addFormula(y.always())
	if err := need(y.sources); err != nil {
		return nil, nil, err
	}
	result, err := y.link(y.sources)
	if err != nil {
		return nil, nil, err
	}
	y.Gates, y.Probabilities, y.Tests = result.Formula, y.probabilities, y.values.tests
	for i, f := range y.formulas {
		f.Ref = result.Outputs[i].Formula.Root()
	}
	for set, d := range y.targets {
		if set.Target = d.value; d.kind == parameter {
			set.Target = y.values.definition(d)
		}
	}
	outcome, err := run()
	if err != nil {
		return nil, nil, err
	}
	vars := outcome.Formula.Vars()
	for _, tag := range []string{initiatorTag, sequenceTag, consequenceTag, consequenceGroupTag} {
		for _, it := range y.byTag[tag] {
			y.describe(it.name, it.element)
		}
	}
	for v := formula.Var(len(y.probabilities)); int(v) < vars.Len(); v++ {
		stem, _, _ := strings.Cut(strings.TrimPrefix(vars.Name(v), eventtree.FactorMark), "#")
		if label := y.descriptions[stem]; label != "" {
			y.descriptions[vars.Name(v)] = label
		}
	}
	result.Formula, result.Outputs, result.Warnings = outcome.Formula, nil, outcome.Warnings
	m := result.FaultTree
	m.Weights, m.Factors, m.Conditions = byName(vars, outcome.Weights), outcome.Factors, outcome.Conditions
	return result, outcome, nil
}
