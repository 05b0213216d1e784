package combined

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
)

// input is some files, and what they mean.
type input struct {
	files  []file
	signal string // for --signal

	names       []string // of the variables, up to about 12
	constraints []constraint
	numbered    bool // the names are in the order that --numbers has
	lined       bool // each constraint is one that the reader knows, and stands on its own line

	hidden     row
	projected  bool
	weights    map[formula.Lit]*big.Rat // nil without weights; a literal that is absent weighs 1
	multiplier int64                    // 0 for none

	features []feature // of a feature model, by variable
	abstract row
	costs    []int // its attribute "cost", by variable; nil if it has none

	timed row    // the events of a fault tree whose probabilities grow with the time
	plant *plant // nil without event trees
}

type file struct{ name, text string }

// constraint is a conjunct of an input.
type constraint struct {
	term
	line   int  // in the first file, if the input is lined
	ofTree bool // a relation of a feature model's tree
}

// feature is a variable's place in a feature model's tree.
type feature struct {
	parent    int // -1 for the root
	mandatory bool
}

// newInput returns an input with one empty file, and variables called x1, x2 and so on.
func newInput(name string, variables int) *input {
	in := &input{files: []file{{name: name}}}
	for v := range variables {
		in.names = append(in.names, fmt.Sprint("x", v+1))
	}
	return in
}

// printf adds a line to the first file.
func (in *input) printf(format string, args ...any) {
	in.files[0].text += fmt.Sprintf(format, args...) + "\n"
}

// require notes a constraint, which stands on the line that was printed last.
func (in *input) require(t term) {
	in.constraints = append(in.constraints, constraint{term: t, line: strings.Count(in.files[0].text, "\n")})
}

func (in *input) holds(r row) bool {
	return !slices.ContainsFunc(in.constraints, func(c constraint) bool { return !c.holds(r) })
}

// all returns the set of all variables, which is also the last row.
func (in *input) all() row { return 1<<len(in.names) - 1 }

// members lists a set of variables.
func members(set row) (variables []formula.Var) {
	for v := formula.Var(0); set>>v != 0; v++ {
		if set.has(v) {
			variables = append(variables, v)
		}
	}
	return variables
}

// mentionAll adds a tautology for each variable that does not occur, for formats that declare none.
func mentionAll(n int, conjuncts []term) []term {
	for _, v := range members((1<<n - 1) &^ gate(formula.And, conjuncts...).variables()) {
		conjuncts = append(conjuncts, clause([]formula.Lit{v.Lit(true), v.Lit(false)}))
	}
	return conjuncts
}
