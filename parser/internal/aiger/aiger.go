// Package aiger reads and-inverter graphs in AIGER 1.9, ASCII and binary, by the
// report of Biere, Heljanko and Wieringa (2011).
package aiger

import (
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/reading"
)

// maxInputs is lower than the limit on variables because a binary file need not list them.
const maxInputs = 10_000_000

// header has the size of each section.
type header struct{ variables, inputs, latches, outputs, ands, bad, constraints, justice, fairness int }

// literal is twice a variable, plus 1 for its negation. Variable 0 is false.
type literal struct {
	code   int32
	offset int32
}

type reader struct {
	header
	cursor
	graph
	binary bool
}

// cursor stands before a line of a file.
type cursor struct {
	file   *source.File
	offset int
}

// Detect reports whether a file begins with AIGER's header.
func Detect(file *source.File) bool {
	text := strings.TrimSpace(file.Text)
	if strings.HasPrefix(file.Raw, "aig ") {
		text = file.Raw
	}
	line, _, _ := strings.Cut(text[:min(len(text), 100)], "\n")
	words := strings.Fields(line)
	return len(words) > 1 && (words[0] == "aag" || words[0] == "aig") && reading.IsDigits(words[1])
}

// Read returns a circuit's outputs and bad states, each under its invariant constraints.
func Read(file *source.File, options reading.Options) (*reading.Result, error) {
	r := &reader{binary: strings.HasPrefix(file.Raw, "aig")}
	if r.file = file; r.binary {
		r.file = &source.File{Name: file.Name, Text: file.Raw}
	} else {
		r.offset = len(file.Text) - len(strings.TrimLeft(file.Text, " \t\n"))
	}
	if err := r.readHeader(); err != nil {
		return nil, err
	}
	r.graph = newGraph(r.file, r.variables)
	nextStates, err := r.readInputs()
	if err != nil {
		return nil, err
	}
	listed := make([]literal, r.outputs+r.bad+r.constraints)
	for i := range listed {
		if err := r.line("an output, bad state or constraint", listed[i:i+1], 1); err != nil {
			return nil, err
		}
	}
	if err := r.readAnds(); err != nil {
		return nil, err
	}
	symbols, err := r.readSymbols()
	if err != nil {
		return nil, err
	}
	roots, err := r.link(append(listed, nextStates...))
	if err != nil {
		return nil, err
	}
	return r.result(symbols, roots[:len(listed)], options.Signal)
}

// nextLine returns the words of the next line.
func (c *cursor) nextLine() reading.Words {
	line, _, _ := strings.Cut(c.file.Text[c.offset:], "\n")
	words := reading.Words{Rest: line, End: c.offset + len(line)}
	c.offset = min(words.End+1, len(c.file.Text))
	return words
}

func (r *reader) readHeader() (err error) {
	words := r.nextLine()
	switch magic, at := words.Next(); {
	case magic == "aig" && (!r.binary || strings.HasSuffix(words.Rest, "\r")):
		return r.file.Errorf(at, "this binary AIGER was saved as text, which changes its bytes; copy it again as binary")
	case magic != "aig" && (magic != "aag" || r.binary):
		return r.file.Errorf(at, "AIGER begins with aag or aig, and the numbers of variables, inputs, latches, outputs and AND gates")
	}
	const required = 5
	for i, field := range []struct {
		what  string
		value *int
	}{
		{"variables", &r.variables}, {"inputs", &r.inputs}, {"latches", &r.latches}, {"outputs", &r.outputs}, {"AND gates", &r.ands},
		{"bad states", &r.bad}, {"constraints", &r.constraints}, {"justice properties", &r.justice}, {"fairness constraints", &r.fairness},
	} {
		if i < required || strings.TrimSpace(words.Rest) != "" {
			if *field.value, err = words.Count(r.file, field.what, reading.MaxVariables); err != nil {
				return err
			}
		}
	}
	switch extra, at := words.Next(); {
	case extra != "":
		return r.file.Errorf(at, "the header has at most nine numbers")
	case r.justice > 0 || r.fairness > 0:
		return r.file.Errorf(0, "justice properties and fairness constraints are not supported: they speak of endless runs, and cfsat counts one step")
	case r.inputs > maxInputs:
		return r.file.Errorf(0, "the header promises %d inputs, more than the limit of %d", r.inputs, maxInputs)
	case r.variables < r.inputs+r.latches+r.ands:
		return r.file.Errorf(0, "%d variables are too few for the header's inputs, latches and AND gates", r.variables)
	case r.latches+r.outputs+r.bad+r.constraints+r.ands > len(r.file.Text):
		return r.file.Errorf(0, "the file is too short for what its header promises")
	}
	return nil
}

// line reads from least to len(into) literals.
func (r *reader) line(what string, into []literal, least int) error {
	if r.offset == len(r.file.Text) {
		return r.file.Errorf(r.offset, "the file ends where the header promises %s", what)
	}
	words := r.nextLine()
	for n := 0; ; n++ {
		word, at := words.Next()
		code, err := strconv.Atoi(word)
		switch {
		case word == "" && n >= least:
			return nil
		case word == "":
			return r.file.Errorf(at, "this line has too few literals for %s", what)
		case !reading.IsDigits(word):
			return r.file.Errorf(at, "expected a literal of %s, found %q", what, source.Clip(word))
		case n == len(into):
			return r.file.Errorf(at, "this line has too many literals for %s", what)
		case err != nil || code/2 > r.variables:
			return r.file.Errorf(at, "the literal %s is past the header's %d variables", source.Clip(word), r.variables)
		}
		into[n] = literal{int32(code), int32(at)}
	}
}

// readInputs makes a variable of each input and latch, and returns what the latches read.
func (r *reader) readInputs() (nextStates []literal, err error) {
	for v := range formula.Var(r.inputs + r.latches) {
		// A line has the literal itself, and for a latch its next state and perhaps its reset value.
		line := [3]literal{{code: 2 * (int32(v) + 1)}}
		implied := 0
		if r.binary {
			implied = 1
		}
		if int(v) >= r.inputs {
			err = r.line("a latch", line[implied:], 2-implied)
			nextStates = append(nextStates, line[1])
		} else if !r.binary {
			err = r.line("an input", line[:1], 1)
		}
		if err != nil {
			return nil, err
		}
		if reset := line[2]; reset.code > 1 && reset.code != line[0].code {
			return nil, r.file.Errorf(int(reset.offset), "a latch resets to 0, 1 or its own literal")
		}
		if err := r.define(line[0], node{ref: v.Ref(), state: built}); err != nil {
			return nil, err
		}
	}
	return nextStates, nil
}

func (r *reader) readAnds() (err error) {
	for i := range r.ands {
		var line [3]literal
		if r.binary {
			line, err = r.binaryAnd(i)
		} else {
			err = r.line("an AND gate", line[:], len(line))
		}
		if err != nil {
			return err
		}
		if err := r.define(line[0], node{operands: [2]literal(line[1:]), state: defined}); err != nil {
			return err
		}
	}
	return nil
}

// binaryAnd reads two differences, each seven bits a byte with the lowest first.
func (r *reader) binaryAnd(i int) (gate [3]literal, err error) {
	gate[0].code = 2 * int32(r.inputs+r.latches+1+i)
	for operand := 1; operand < len(gate); operand++ {
		rest := r.file.Text[r.offset:]
		difference, size := binary.Uvarint([]byte(rest[:min(len(rest), binary.MaxVarintLen32)]))
		if size <= 0 || difference > uint64(gate[operand-1].code) || operand == 1 && difference == 0 {
			return gate, &source.Error{File: r.file.Name, Cause: fmt.Sprintf("AND gate %d of %d, at byte %d, is cut short or damaged", i+1, r.ands, r.offset)}
		}
		gate[operand].code = gate[operand-1].code - int32(difference)
		r.offset += size
	}
	return gate, nil
}
