package openpsa

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/internal/plant/eventtree"
	"github.com/cfsat/cfsat/internal/plant/stochastic"
)

func (y *layer) eventTree(tree *item) (*eventtree.Branch, error) {
	initial := slices.DeleteFunc(slices.Clone(tree.Children), func(e *element) bool { return e.Tag != "initial-state" })
	if len(initial) != 1 {
		return nil, faultAt(tree.element, "an event tree needs exactly one <initial-state>, and %q has %d", tree.name, len(initial))
	}
	return y.branch(initial[0], tree)
}

// branch translates the content of an initial state, a path or a named branch.
func (y *layer) branch(holder *element, tree *item) (b *eventtree.Branch, err error) {
	n := len(holder.Children)
	if n == 0 || !slices.Contains([]string{"fork", "branch", "sequence"}, holder.Children[n-1].Tag) {
		return nil, faultAt(holder, "<%s> must end in a <fork>, a <branch> or a <sequence>", holder.Tag)
	}
	end := holder.Children[n-1]
	b = &eventtree.Branch{At: end.Place}
	if b.Instructions, err = y.block(holder.Children[:n-1], tree.scope); err != nil {
		return nil, err
	}
	if end.Tag == "fork" {
		b.Fork, err = y.fork(end, tree)
		return b, err
	}
	next, err := y.use(end, tree)
	if err != nil {
		return nil, err
	}
	b.Next, b.Sequence = next.branch, next.sequence
	return b, nil
}

func (y *layer) fork(e *element, tree *item) (*eventtree.Fork, error) {
	event, err := y.find(e, functionalTag, e.Attribute("functional-event"), tree)
	if err != nil {
		return nil, err
	}
	if len(e.Children) == 0 {
		return nil, faultAt(e, "a <fork> needs a <path>")
	}
	f, seen := &eventtree.Fork{Event: event.name}, map[string]bool{}
	for _, path := range e.Children {
		state := path.Attribute("state")
		switch {
		case path.Tag != "path":
			return nil, unsupported(path)
		case state == "":
			return nil, faultAt(path, "<path> needs a state")
		case seen[state]:
			return nil, faultAt(path, "the fork on %q has two paths for the state %q", event.name, state)
		}
		b, err := y.branch(path, tree)
		if err != nil {
			return nil, err
		}
		seen[state], f.States, f.Branches = true, append(f.States, state), append(f.Branches, b)
	}
	return f, nil
}

func (y *layer) block(elements []*element, from *scope) (block eventtree.Block, err error) {
	block = make(eventtree.Block, len(elements))
	for i := 0; i < len(elements) && err == nil; i++ {
		block[i], err = y.instruction(elements[i], from)
	}
	return block, err
}

func (y *layer) instruction(e *element, from *scope) (eventtree.Instruction, error) {
	switch e.Tag {
	case "block":
		return y.block(e.Children, from)
	case "if":
		return y.conditional(e, from)
	case "rule", "event-tree":
		it, err := y.use(e, nil)
		if err != nil {
			return nil, err
		} else if e.Tag == "rule" {
			return it.block, nil
		}
		return eventtree.Link{Tree: it.branch, At: e.Place}, nil
	case "collect-formula", "collect-expression", "set-gate", "set-house-event", "set-basic-event", "set-parameter":
	default:
		return nil, unsupported(e)
	}
	if len(e.Children) != 1 {
		return nil, faultAt(e, "<%s> needs exactly one value, and has %d", e.Tag, len(e.Children))
	}
	switch e.Tag {
	case "collect-formula":
		f, err := y.formula(e.Children[0], from)
		return eventtree.CollectFormula{Formula: f}, err
	case "collect-expression":
		return eventtree.CollectExpression{Factor: y.expression(e.Children[0], from), At: e.Place}, nil
	}
	return y.setting(e, from)
}

func (y *layer) conditional(e *element, from *scope) (eventtree.Instruction, error) {
	if n := len(e.Children); n != 2 && n != 3 {
		return nil, faultAt(e, "<if> has a condition, an instruction, and perhaps another for when it fails")
	}
	both, err := y.block(e.Children[1:], from)
	return eventtree.If{Condition: y.expression(e.Children[0], from), Then: both[:1], Else: both[1:], At: e.Place}, err
}

var directions = map[string]eventtree.Direction{
	"": {Forward: true}, "forward": {Forward: true}, "backward": {Backward: true}, "both": {Forward: true, Backward: true},
}

func (y *layer) setting(e *element, from *scope) (eventtree.Instruction, error) {
	wanted := kind(strings.TrimPrefix(e.Tag, "set-"))
	direction, known := directions[e.Attribute("direction")]
	d, bad := y.resolve(e, key{e.Attribute("name"), wanted == parameter}, from)
	switch {
	case !known:
		return nil, faultAt(e, "a direction is forward, backward or both, not %q", e.Attribute("direction"))
	case bad != nil || d == nil:
		return nil, cmp.Or(bad, undefined(e))
	case d.kind != wanted:
		return nil, faultAt(e, "%q is a %s, and <%s> cannot set it", d.name, inWords(string(d.kind)), e.Tag)
	case d.group != nil:
		return nil, faultAt(e, "%q has its probability from a common-cause group; set that group's parameters", d.name)
	case wanted == gate || wanted == houseEvent:
		value, err := y.formula(e.Children[0], from)
		d.isTarget = true
		target := y.addFormula(d)
		y.SetEvents = append(y.SetEvents, target)
		return eventtree.SetEvent{Target: target, Value: value, Direction: direction}, err
	}
	set := &eventtree.SetValue{Value: y.expression(e.Children[0], from), Direction: direction}
	if wanted == basicEvent {
		set.Value = stochastic.Probability(e.Place, set.Value)
	}
	y.SetsValues, y.targets[set] = true, d
	return set, nil
}

func (y *layer) expression(e *element, from *scope) *expr {
	reader := &definition{scope: from}
	x := y.values.value(e, reader)
	_ = need(reader.uses) // parameters keep their faults in their expressions
	return x
}

func (y *layer) formula(e *element, from *scope) (f *eventtree.Formula, err error) {
	d := y.anonymous(e, from)
	d.term, err = y.term(e, d)
	return y.addFormula(d), err
}

func (y *layer) addFormula(d *definition) *eventtree.Formula {
	y.formulas, y.sources = append(y.formulas, &eventtree.Formula{}), append(y.sources, d)
	return y.formulas[len(y.formulas)-1]
}
