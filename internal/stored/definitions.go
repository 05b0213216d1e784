package stored

import (
	"bufio"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/numbering"
)

// Definitions are what a grammar over a support holds beside its words. Their lines number
// variables from 1, as DIMACS does, and gates from 0, which is the constant true.
type Definitions struct {
	Support    *formula.Vars // shows the variables that the words spell
	Formula    *formula.Formula
	Numberings []*numbering.Numbering
}

var (
	gateNames = []string{formula.And: "and", formula.Or: "or", formula.Xor: "xor", formula.Between: "between"}
	nodeNames = []string{numbering.Word: "word", numbering.Union: "union", numbering.Product: "product", numbering.Renamed: "renamed"}
)

func (d *Definitions) write(out *bufio.Writer) {
	f := d.Formula
	writeLine(out, "support", d.Support.Shown(), appendVar)
	for i := 1; i < f.NumGates(); i++ {
		gate := formula.GateRef(i)
		keyword := "gate " + gateNames[f.Op(gate)]
		if least, most := f.Bounds(gate); f.Op(gate) == formula.Between {
			keyword += fmt.Sprintf(" %d %d", least, most)
		}
		writeLine(out, keyword, f.Operands(gate), appendRef)
	}
	writeLine(out, "formula", []formula.Ref{f.Root()}, appendRef)
	for _, n := range d.Numberings {
		for node, kind := range n.Kinds {
			writeLine(out, "node "+nodeNames[kind], n.Operands.Of(int32(node)), func(text []byte, operand int32) []byte {
				if kind == numbering.Word {
					return appendRef(text, formula.Lit(operand).Ref())
				}
				return strconv.AppendInt(text, int64(operand), 10)
			})
		}
		writeLine(out, "numbering", n.Vars, appendVar)
	}
}

func writeLine[T any](out *bufio.Writer, keyword string, items []T, spell func([]byte, T) []byte) {
	line := append(append(out.AvailableBuffer(), "# "...), keyword...)
	for _, item := range items {
		line = spell(append(line, ' '), item)
	}
	out.Write(append(line, '\n'))
}

func appendVar(text []byte, v formula.Var) []byte { return appendRef(text, v.Ref()) }

func appendRef(text []byte, r formula.Ref) []byte {
	if r.IsLit() {
		return strconv.AppendInt(text, int64(r.Lit().DIMACS()), 10)
	} else if r.Negated() {
		text = append(text, '-')
	}
	return strconv.AppendInt(append(text, 'g'), int64(r.Gate()), 10)
}

// definer reads the lines of Definitions, which follow those of the variables.
type definer struct {
	numVars    int
	support    []formula.Var
	builder    formula.Builder
	gates      []formula.Ref
	root       *formula.Ref
	nodes      *numbering.Nodes
	numberings []*numbering.Numbering
	failed     bool // a word of the line was wrong
}

func (d *definer) line(keyword string, words []string) error {
	switch keyword {
	case "support":
		d.support = d.vars(words)
	case "gate":
		d.gate(words)
	case "formula":
		if d.failed = len(words) != 1; !d.failed {
			d.root = &d.refs(words)[0]
		}
	case "node":
		d.node(words)
	case "numbering":
		n, err := numbering.New(d.nodes, d.vars(words))
		if err != nil {
			return err
		}
		d.numberings, d.nodes = append(d.numberings, n), new(numbering.Nodes)
	}
	if d.failed {
		return errMalformed
	}
	return nil
}

// number reads one from 0 to below a limit.
func (d *definer) number(word string, limit int) int {
	n, err := strconv.Atoi(word)
	if err != nil || n < 0 || n >= limit {
		d.failed = true
		return 0
	}
	return n
}

func (d *definer) refs(words []string) []formula.Ref {
	refs := make([]formula.Ref, len(words))
	for i, word := range words {
		word, negated := strings.CutPrefix(word, "-")
		if gate, is := strings.CutPrefix(word, "g"); is {
			refs[i] = d.gates[d.number(gate, len(d.gates))].NotIf(negated)
			continue
		}
		n := d.number(word, d.numVars+1)
		refs[i], d.failed = formula.Var(max(n-1, 0)).Ref().NotIf(negated), d.failed || n == 0
	}
	return refs
}

func (d *definer) vars(words []string) (vars []formula.Var) {
	for _, r := range d.refs(words) {
		v := r.Lit().Var()
		vars, d.failed = append(vars, v), d.failed || r != v.Ref() || len(vars) > 0 && v <= vars[len(vars)-1]
	}
	return vars
}

// kind returns the place of a line's first word among some names, and the other words.
func (d *definer) kind(words, names []string) (int, []string) {
	if len(words) == 0 || !slices.Contains(names, words[0]) {
		d.failed = true
		return 0, nil
	}
	return slices.Index(names, words[0]), words[1:]
}

func (d *definer) gate(words []string) {
	switch op, words := d.kind(words, gateNames); {
	case formula.Op(op) != formula.Between:
		d.gates = append(d.gates, d.builder.Gate(formula.Op(op), d.refs(words)...))
	case len(words) < 2:
		d.failed = true
	default:
		d.gates = append(d.gates, d.builder.Between(d.number(words[0], len(words)), d.number(words[1], len(words)), d.refs(words[2:])...))
	}
}

func (d *definer) node(words []string) {
	place, words := d.kind(words, nodeNames)
	kind, operands := numbering.Kind(place), make([]int32, len(words))
	for i, word := range words {
		if kind != numbering.Word {
			operands[i] = int32(d.number(word, len(d.nodes.Kinds)))
			d.failed = d.failed || kind == numbering.Renamed && i > 0 && d.nodes.Kinds[operands[i]] != numbering.Word
		} else if r := d.refs(words[i : i+1])[0]; r.IsLit() {
			operands[i] = int32(r.Lit())
		} else {
			d.failed = true
		}
	}
	d.failed = d.failed || kind == numbering.Renamed && len(words)%2 == 0 || (kind == numbering.Union || kind == numbering.Product) && len(words) != 2
	d.nodes.Append(kind, operands...)
}

func (d *definer) finish(vars *formula.Vars) (*Definitions, error) {
	if d.root == nil || d.numVars != vars.Len() || slices.ContainsFunc(d.support, func(v formula.Var) bool { return !vars.IsShown(v) }) {
		return nil, errors.New("the grammar's support does not fit its variables and its formula")
	}
	return &Definitions{vars.Project(d.support...), d.builder.Build(vars, *d.root), d.numberings}, nil
}
