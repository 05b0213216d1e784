package openpsa

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/internal/plant/eventtree"
)

// The definitions of the event-tree layer.
const (
	eventTreeTag        = "define-event-tree"
	initiatorTag        = "define-initiating-event"
	initiatorGroupTag   = "define-initiating-event-group"
	ruleTag             = "define-rule"
	consequenceTag      = "define-consequence"
	consequenceGroupTag = "define-consequence-group"

	// These belong to one tree.
	functionalTag = "define-functional-event"
	sequenceTag   = "define-sequence"
	branchTag     = "define-branch"
)

func (m *model) firstEventTree() *element {
	for _, p := range m.layer {
		if p.Tag == eventTreeTag {
			return p.element
		}
	}
	return nil
}

// item is a definition of the layer.
type item struct {
	placed
	name string
	tree *item // that it stands in, or nil

	begun, done bool
	// Its translation is the one of these that suits its tag.
	branch      *eventtree.Branch
	sequence    *eventtree.Sequence
	block       eventtree.Block
	initiator   *eventtree.Initiator
	consequence *eventtree.Consequence
	members     []*item // the initiating events in a group

	groups []*item // that an initiating event is in
}

type itemKey struct {
	tag, name string
	tree      *item
}

// layer translates the event trees, as far as they are asked for.
type layer struct {
	*linker
	eventtree.Layer
	items     map[itemKey]*item
	byTag     map[string][]*item
	sequences map[string][]*item
	path      []*item // that are being translated

	formulas []*eventtree.Formula
	sources  []*definition // of each formula
	targets  map[*eventtree.SetValue]*definition
}

func newLayer(l *linker) (*layer, error) {
	y := &layer{linker: l, items: map[itemKey]*item{}, byTag: map[string][]*item{}, sequences: map[string][]*item{},
		targets: map[*eventtree.SetValue]*definition{}}
	for _, p := range l.layer {
		if err := y.declare(p, nil); err != nil {
			return nil, err
		}
	}
	for _, group := range y.byTag[initiatorGroupTag] {
		if err := y.translate(group); err != nil {
			return nil, err
		}
		for _, member := range group.members {
			member.groups = append(member.groups, group)
		}
	}
	return y, nil
}

func keyOf(tag, name string, tree *item) itemKey {
	if tag != functionalTag && tag != sequenceTag && tag != branchTag {
		tree = nil
	}
	return itemKey{tag, name, tree}
}

func (y *layer) declare(p placed, tree *item) error {
	it := &item{placed: p, name: p.Attribute("name"), tree: tree}
	switch key := keyOf(p.Tag, it.name, tree); {
	case it.name == "":
		return faultAt(p.element, "<%s> needs a name", p.Tag)
	case y.items[key] != nil:
		return faultAt(p.element, "%q is defined twice", it.name)
	default:
		y.items[key], y.byTag[p.Tag] = it, append(y.byTag[p.Tag], it)
	}
	if p.Tag == sequenceTag {
		y.sequences[it.name] = append(y.sequences[it.name], it)
	}
	if p.Tag != eventTreeTag {
		return nil
	}
	for _, e := range p.Children {
		switch e.Tag {
		case "initial-state":
		case functionalTag, sequenceTag, branchTag, initiatorTag, initiatorGroupTag, ruleTag, consequenceTag, consequenceGroupTag:
			if err := y.declare(placed{e, p.scope}, it); err != nil {
				return err
			}
		default:
			return unsupported(e)
		}
	}
	return nil
}

func inWords(tag string) string {
	return strings.ReplaceAll(strings.TrimPrefix(tag, "define-"), "-", " ")
}

// find returns the definition that an element refers to, from within a tree or from none.
func (y *layer) find(e *element, tag, name string, tree *item) (*item, error) {
	if it := y.items[keyOf(tag, name, tree)]; it != nil {
		return it, nil
	}
	if others := y.sequences[name]; tag == sequenceTag && len(others) == 1 { // as in SCRAM, trees may share a sequence
		return others[0], nil
	}
	if name == "" {
		return nil, faultAt(e, "<%s> must name its %s", e.Tag, inWords(tag))
	}
	return nil, faultAt(e, "the %s %q is used but never defined", inWords(tag), name)
}

// use returns the translated definition that a reference such as <rule name="r"/> means.
func (y *layer) use(e *element, tree *item) (*item, error) {
	it, err := y.find(e, "define-"+e.Tag, e.Attribute("name"), tree)
	switch {
	case err != nil:
		return nil, err
	case len(e.Children) > 0:
		return nil, unsupported(e.Children[0])
	}
	return it, y.translate(it)
}

func (y *layer) translate(it *item) (err error) {
	switch {
	case it.done:
		return nil
	case it.begun:
		return y.cycle(it)
	case len(y.path) == maxLinks:
		return faultAt(it.element, "links, branches, rules and groups nest deeper than the limit of %d", maxLinks)
	}
	it.begun, y.path = true, append(y.path, it)
	switch it.Tag {
	case eventTreeTag:
		it.branch, err = y.eventTree(it)
	case branchTag:
		it.branch, err = y.branch(it.element, it.tree)
	case sequenceTag:
		it.sequence = &eventtree.Sequence{Name: it.name, Label: y.labels[it.element]}
		it.sequence.Instructions, err = y.block(it.Children, it.scope)
	case ruleTag:
		it.block, err = y.block(it.Children, it.scope)
	case initiatorTag:
		it.initiator, err = y.initiator(it)
	case initiatorGroupTag:
		it.members, err = y.initiatorGroup(it)
	case consequenceTag:
		it.consequence, err = y.consequence(it)
	case consequenceGroupTag:
		it.consequence, err = y.consequenceGroup(it)
	}
	it.done, y.path = true, y.path[:len(y.path)-1]
	return err
}

// maxLinks bounds the definitions that are open at once.
const maxLinks = 1000

func (y *layer) cycle(it *item) error {
	var names []string
	for _, link := range y.path[slices.Index(y.path, it):] {
		names = append(names, link.name)
	}
	const listed = 10
	if len(names) > listed {
		names = append(names[:listed], "...")
	}
	return faultAt(it.element, "the %s %q depends on itself through the cycle %s -> %s", inWords(it.Tag), it.name, strings.Join(names, " -> "), it.name)
}

func (y *layer) initiatorGroup(group *item) (members []*item, err error) {
	for _, e := range group.Children {
		var it *item
		switch e.Tag {
		case "initiating-event":
			it, err = y.find(e, initiatorTag, e.Attribute("name"), nil)
			members = append(members, it)
		case "initiating-event-group":
			if it, err = y.use(e, nil); err == nil {
				members = append(members, it.members...)
			}
		default:
			err = unsupported(e)
		}
		if err != nil {
			return nil, err
		}
	}
	return distinct(members), nil
}

func distinct[T comparable](all []T) []T {
	seen := map[T]bool{}
	return slices.DeleteFunc(all, func(x T) bool {
		again := seen[x]
		seen[x] = true
		return again
	})
}

// treeOf returns the tree that an initiating event or one of its groups names or stands in, or nil.
func (y *layer) treeOf(event *item) (found *item, err error) {
	for _, it := range append([]*item{event}, event.groups...) {
		tree := it.tree
		if name := it.Attribute("event-tree"); name != "" {
			if tree, err = y.find(it.element, eventTreeTag, name, nil); err != nil {
				return nil, err
			}
		}
		if tree != nil && found != nil && tree != found {
			return nil, faultAt(it.element, "the initiating event %q can have only one event tree, and has %q and %q", event.name, found.name, tree.name)
		}
		found = cmp.Or(found, tree)
	}
	return found, nil
}

func (y *layer) initiator(it *item) (*eventtree.Initiator, error) {
	in := &eventtree.Initiator{Name: it.name, At: it.Place}
	for _, group := range it.groups {
		in.Groups = append(in.Groups, group.name)
	}
	if it.Attribute("frequency") != "" {
		in.Start = append(in.Start, eventtree.CollectExpression{Factor: number(it.element, "frequency"), At: it.Place})
	}
	for _, e := range it.Children {
		if err := y.start(in, e, it.scope); err != nil {
			return nil, err
		}
	}
	tree, err := y.treeOf(it)
	if tree != nil {
		err = y.translate(tree)
		in.Tree = tree.branch
	}
	return in, err
}

// start adds what an initiating event is made of. <frequency> is OpenPRA's.
func (y *layer) start(in *eventtree.Initiator, e *element, from *scope) error {
	y.values.inFrequency = true
	defer func() { y.values.inFrequency = false }()
	collect := eventtree.CollectExpression{At: e.Place}
	switch {
	case isReference(e):
		f, err := y.formula(e, from)
		in.Start = append(in.Start, eventtree.CollectFormula{Formula: f})
		return err
	case (e.Tag == "consequence" || e.Tag == "consequence-group") && in.After == nil:
		y.values.inFrequency = false
		it, err := y.use(e, nil)
		if err == nil {
			in.After = it.consequence
		}
		return err
	case e.Tag != "frequency":
		collect.Factor = y.expression(e, from)
	case len(e.Children) == 1:
		collect.Factor = y.expression(e.Children[0], from)
	case len(e.Children) == 0:
		collect.Factor = number(e, "value")
	default:
		return faultAt(e, "<frequency> needs exactly one expression, and has %d", len(e.Children))
	}
	in.Start = append(in.Start, collect)
	return nil
}

func (y *layer) consequence(it *item) (*eventtree.Consequence, error) {
	if len(it.Children) != 2 || it.Children[0].Tag != "initiating-event" || it.Children[1].Tag != "sequence" {
		return nil, faultAt(it.element, "a consequence has an <initiating-event> and then a <sequence>")
	}
	event, err := y.use(it.Children[0], nil)
	if err != nil {
		return nil, err
	}
	name := it.Children[1].Attribute("name")
	switch {
	case y.sequences[name] == nil:
		_, err = y.find(it.Children[1], sequenceTag, name, nil)
	case event.initiator.Tree == nil:
		err = faultAt(it.Children[0], "the initiating event %q has no event tree", event.name)
	}
	return &eventtree.Consequence{Name: it.name, Label: y.labels[it.element], Ends: []eventtree.End{{Initiator: event.initiator, Sequence: name}}}, err
}

func (y *layer) consequenceGroup(group *item) (*eventtree.Consequence, error) {
	if y.items[keyOf(consequenceTag, group.name, nil)] != nil {
		return nil, faultAt(group.element, "%q is defined twice", group.name)
	}
	var ends []eventtree.End
	for _, e := range group.Children {
		if e.Tag != "consequence" && e.Tag != "consequence-group" {
			return nil, unsupported(e)
		}
		member, err := y.use(e, nil)
		if err != nil {
			return nil, err
		}
		ends = append(ends, member.consequence.Ends...)
	}
	return &eventtree.Consequence{Name: group.name, Label: y.labels[group.element], Ends: distinct(ends)}, nil
}
