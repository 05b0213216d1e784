// Package nnf reads the negation normal forms that the compilers c2d and d4 write.
// It takes them as formulas, so no answer rests on their being deterministic,
// decomposable or smooth.
package nnf

import (
	"strconv"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/dimacs"
	"github.com/cfsat/cfsat/parser/internal/reading"
)

// Detect reports whether a file begins with c2d's header or a node of d4's.
func Detect(file *source.File) bool {
	words := reading.FirstWords(file)
	return len(words) > 2 && reading.IsDigits(words[1]) && (words[0] == "nnf" || isD4Node(words[0]) && words[2] == "0")
}

type reader struct {
	reading.Result
	file       *source.File
	builder    formula.Builder
	multiplier dimacs.Multiplier

	header   *source.Place
	promised int // nodes
	numVars  int
	highest  int // variable so far

	listed   []formula.Ref // c2d's nodes
	operands []formula.Ref
	graph    graph // d4's
}

// Read returns the formula at the root.
func Read(file *source.File, _ reading.Options) (*reading.Result, error) {
	r := &reader{file: file, numVars: reading.MaxVariables}
	for offset, text := range file.Lines() {
		if err := r.line(reading.Words{Rest: text, End: offset + len(text)}); err != nil {
			return nil, err
		}
	}
	root, err := r.root()
	if err != nil {
		return nil, err
	}
	if r.header == nil {
		r.numVars = r.highest
		r.Warn(file.Errorf(0, `the file does not say how many variables there are, so they are taken to be 1 to %d; a first line "nnf 0 0 VARIABLES" says it`, r.numVars))
	}
	r.Formula = r.builder.Build(r.multiplier.Apply(formula.Numbered(r.numVars).WithNumbers()), root)
	return &r.Result, nil
}

func (r *reader) line(line reading.Words) error {
	whole := line
	switch first, at := line.Next(); {
	case reading.IsComment(first):
		_, err := r.multiplier.Read(r.file, line)
		return err
	case first == "nnf" && r.header == nil && len(r.graph.nodes) == 0:
		return r.readHeader(at, line)
	case (first == "L" || first == "A" || first == "O") && r.header != nil && len(r.graph.nodes) == 0:
		return r.c2dNode(first, at, line)
	case isD4Node(first) && len(r.listed) == 0:
		return r.d4Node(first, at, line)
	case reading.IsDigits(first) && len(r.graph.nodes) > 0:
		return r.d4Edge(whole)
	default:
		return r.file.Errorf(at, `unexpected %q; c2d's nnf has a header "nnf" and nodes L, A and O, and d4's has nodes a, o, t and f, and edges`, source.Clip(first))
	}
}

func (r *reader) readHeader(at int, line reading.Words) (err error) {
	r.header = new(r.file.At(at))
	if r.promised, err = line.Count(r.file, "nodes", source.MaxBytes); err != nil {
		return err
	}
	// The edges are not checked: each node counts its own.
	if _, err = line.Count(r.file, "edges", source.MaxBytes); err != nil {
		return err
	}
	if r.numVars, err = line.Count(r.file, "variables", reading.MaxVariables); err != nil {
		return err
	}
	return r.end(line)
}

func (r *reader) root() (formula.Ref, error) {
	switch {
	case len(r.graph.nodes) > 0:
		return r.build(0, 0)
	case len(r.listed) == 0:
		return 0, r.file.Errorf(0, "the input is empty: it holds no node")
	case len(r.listed) != r.promised:
		return 0, r.header.Errorf("the header promises %d nodes, and the file has %d; the last must be the root", r.promised, len(r.listed))
	}
	return r.listed[len(r.listed)-1], nil
}

// number reads a whole number within bounds.
func (r *reader) number(line *reading.Words, what string, least, most int) (int, error) {
	word, at := line.Next()
	n, err := strconv.Atoi(word)
	if err != nil || n < least || n > most {
		return 0, r.file.Errorf(at, "expected %s, found %q", what, source.Clip(word))
	}
	return n, nil
}

// literal returns a literal, or True for the 0 that ends a list of them.
func (r *reader) literal(line *reading.Words) (formula.Ref, error) {
	word, at := line.Next()
	n, err := strconv.Atoi(word)
	switch {
	case err != nil || n < -r.numVars || n > r.numVars:
		return 0, r.file.Errorf(at, "expected a literal of a variable up to %d, found %q", r.numVars, source.Clip(word))
	case n == 0:
		return formula.True, nil
	}
	r.highest = max(r.highest, n, -n)
	return formula.FromDIMACS(n).Ref(), nil
}

func (r *reader) end(line reading.Words) error {
	if word, at := line.Next(); word != "" {
		return r.file.Errorf(at, "expected the end of the line, found %q", source.Clip(word))
	}
	return nil
}

// c2dNode reads "L literal", "A count children" or "O variable count children".
func (r *reader) c2dNode(kind string, at int, line reading.Words) error {
	op := formula.And
	switch kind {
	case "L":
		literal, err := r.literal(&line)
		if err != nil {
			return err
		}
		if !literal.IsLit() {
			return r.file.Errorf(at, "0 is no literal")
		}
		r.listed = append(r.listed, literal)
		return r.end(line)
	case "O":
		op = formula.Or
		if _, err := r.number(&line, "the variable decided, or 0", -r.numVars, r.numVars); err != nil {
			return err
		}
	}
	count, err := r.number(&line, "the number of children", 0, source.MaxBytes)
	if err != nil {
		return err
	}
	r.operands = r.operands[:0]
	for range count {
		child, err := r.number(&line, "the number of an earlier node", 0, len(r.listed)-1)
		if err != nil {
			return err
		}
		r.operands = append(r.operands, r.listed[child])
	}
	r.listed = append(r.listed, r.builder.Gate(op, r.operands...))
	return r.end(line)
}
