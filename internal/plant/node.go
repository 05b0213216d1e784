package plant

import (
	"fmt"

	"github.com/cfsat/cfsat/formula"
)

// Kind is what a node of a drawn tree is.
type Kind uint8

// The kinds.
const (
	BasicEvent Kind = iota
	HouseEvent
	And
	Or
	OtherGate // which Node.Note names
)

// Node is an event or a gate of a fault tree. Several gates may share it.
type Node struct {
	Kind        Kind
	Name, Label string // a nested formula has neither
	Note        string // a house event's value, or a gate's rule, such as "2/3"
	Inputs      []Input
}

// Input is an operand of a gate.
type Input struct {
	*Node
	Negated bool
}

// NodeOf returns any formula as a tree whose gates have no names, but for the top one.
func NodeOf(f *formula.Formula, name string) *Node {
	gates, events := make([]Node, f.NumGates()), make([]Node, f.Vars().Len())
	input := func(r formula.Ref) Input {
		if r.IsLit() {
			v := r.Lit().Var()
			events[v].Name = f.Vars().Name(v)
			return Input{&events[v], r.Negated()}
		}
		return Input{&gates[r.Gate()], r.Negated()}
	}
	gates[formula.True.Gate()] = Node{Kind: HouseEvent, Note: "true"}
	for i := 1; i < len(gates); i++ {
		gate, n := formula.GateRef(i), &gates[i]
		for _, operand := range f.Operands(gate) {
			n.Inputs = append(n.Inputs, input(operand))
		}
		switch least, most := f.Bounds(gate); f.Op(gate) {
		case formula.And:
			n.Kind = And
		case formula.Or:
			n.Kind = Or
		case formula.Xor:
			n.Kind, n.Note = OtherGate, "xor"
		case formula.Between:
			n.Kind, n.Note = OtherGate, fmt.Sprintf("%d..%d", least, most)
		}
	}
	top := input(f.Root())
	if top.Negated || top.Inputs == nil {
		return &Node{Kind: Or, Name: name, Inputs: []Input{top}}
	}
	top.Name = name
	return top.Node
}
