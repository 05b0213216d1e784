// Package order studies the order in which a formula's variables occur.
//
// The order is context-free when no two variables interleave as a..b..a..b, so
// that they nest like brackets and a stack can keep their values. Where some
// do cross, Repair may commute operands until none does, and Carrying takes a
// few variables off the stack.
package order

import (
	"fmt"

	"github.com/cfsat/cfsat/formula"
)

// Class is what an occurrence does to the stack.
type Class uint8

// The classes.
const (
	Only    Class = iota // the variable's one occurrence: leaves the stack alone
	First                // pushes the value
	Middle               // compares with the top
	Last                 // compares with the top and pops it
	Carried              // any occurrence of a variable that is kept beside the stack
)

func (c Class) String() string { return [...]string{"only", "first", "middle", "last", "carried"}[c] }

// Order is the sequence of a formula's occurrences.
type Order struct {
	vars     *formula.Vars
	sequence []formula.Var
	classes  []Class
	carried  []formula.Var
	crossing *Crossing
}

// Crossing is a proof that an order is not context-free.
type Crossing struct {
	Names       [2]string // a and b
	Occurrences [4]int    // of a, b, a and b, ascending
}

func (c *Crossing) Error() string {
	return fmt.Sprintf("the order is not context-free: %q and %q cross", c.Names[0], c.Names[1])
}

// Of returns the order of f, in linear time. It fails if f has too many shared
// gates to be written out.
func Of(f *formula.Formula) (*Order, error) {
	sequence, err := f.Occurrences()
	if err != nil {
		return nil, err
	}
	o := &Order{vars: f.Vars(), sequence: sequence, classes: make([]Class, len(sequence))}
	latest := make([]int32, f.Vars().Len()) // counted from 1
	for i, v := range sequence {
		if before := latest[v] - 1; before >= 0 {
			o.classes[i] = Last
			if o.classes[before] == Only {
				o.classes[before] = First
			} else {
				o.classes[before] = Middle
			}
		}
		latest[v] = int32(i) + 1
	}
	o.crossing = o.findCrossing()
	return o, nil
}

// Len returns the number of occurrences.
func (o *Order) Len() int { return len(o.sequence) }

// Var returns the variable of the i-th occurrence.
func (o *Order) Var(i int) formula.Var { return o.sequence[i] }

// Class returns the class of the i-th occurrence.
func (o *Order) Class(i int) Class { return o.classes[i] }

// Crossing returns the first crossing among the variables that are not
// carried, or nil if they nest.
func (o *Order) Crossing() *Crossing { return o.crossing }

func (o *Order) findCrossing() *Crossing {
	var stack []int32 // the first occurrences of the open variables
	for i, v := range o.sequence {
		switch class := o.classes[i]; {
		case class == First:
			stack = append(stack, int32(i))
		case class == Only:
		case o.sequence[stack[len(stack)-1]] != v:
			return o.crossingAt(int(stack[len(stack)-1]), i)
		case class == Last:
			stack = stack[:len(stack)-1]
		}
	}
	return nil
}

// crossingAt completes a..b..a..b from its two middle occurrences.
func (o *Order) crossingAt(second, third int) *Crossing {
	a, b := o.sequence[third], o.sequence[second]
	first, fourth := second, third
	for o.sequence[first] != a {
		first--
	}
	for o.sequence[fourth] != b {
		fourth++
	}
	return &Crossing{[2]string{o.vars.Name(a), o.vars.Name(b)}, [4]int{first, second, third, fourth}}
}
