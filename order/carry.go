package order

import (
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// Carried returns the variables that are kept beside the stack.
func (o *Order) Carried() []formula.Var { return o.carried }

// Carrying returns the order with enough variables carried for the others to
// nest. The fewest would be a vertex cover; of two variables that cross, this
// takes the one that crosses more.
func (o *Order) Carrying() *Order {
	if o.crossing == nil {
		return o
	}
	crossings := o.countCrossings()
	isCarried := make([]bool, o.vars.Len())
	result := &Order{vars: o.vars, sequence: o.sequence, classes: slices.Clone(o.classes)}
	var stack []formula.Var
	for i, v := range o.sequence {
		if o.classes[i] == First {
			stack = append(stack, v)
		}
		if o.classes[i] == Only {
			continue
		}
		for !isCarried[v] && stack[len(stack)-1] != v {
			if top := stack[len(stack)-1]; isCarried[top] || crossings[top] >= crossings[v] {
				isCarried[top], stack = true, stack[:len(stack)-1]
			} else {
				isCarried[v] = true
			}
		}
		if o.classes[i] == Last && !isCarried[v] {
			stack = stack[:len(stack)-1]
		}
	}
	for i, v := range o.sequence {
		if isCarried[v] {
			if o.classes[i] == First {
				result.carried = append(result.carried, v)
			}
			result.classes[i] = Carried
		}
	}
	return result
}

// countCrossings joins each occurrence to the next of its variable by an arc,
// and returns for each variable how many arcs cross its own.
func (o *Order) countCrossings() []int64 {
	crossings := make([]int64, o.vars.Len())
	start := make([]int32, o.vars.Len())    // of the variable's open arc
	endsBefore := make([]int32, len(start)) // how many arcs had ended or begun by then
	closedFrom := make(prefixSums, len(o.sequence)+1)
	var ends, closed int32
	for i, v := range o.sequence {
		class := o.classes[i]
		if class == Middle || class == Last {
			// An arc with both ends inside this one does not cross it; every other end inside does.
			nested := closed - closedFrom.upTo(start[v])
			crossings[v] += int64(ends - endsBefore[v] - 2*nested)
			closedFrom.increment(start[v])
			ends++
			closed++
		}
		if class == First || class == Middle {
			ends++
			start[v], endsBefore[v] = int32(i), ends
		}
	}
	return crossings
}

// prefixSums is a Fenwick tree.
type prefixSums []int32

func (p prefixSums) increment(at int32) {
	for i := int(at) + 1; i < len(p); i += i & -i {
		p[i]++
	}
}

func (p prefixSums) upTo(last int32) (sum int32) {
	for i := last + 1; i > 0; i -= i & -i {
		sum += p[i]
	}
	return sum
}
