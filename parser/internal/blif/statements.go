package blif

import (
	"strings"

	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/netlist"
	"github.com/cfsat/cfsat/parser/internal/reading"
)

// statement is a line that begins with a dot, and the rows of a table below it.
type statement struct {
	command netlist.Mention
	words   []netlist.Mention
	rows    [][]netlist.Mention
}

// model is a circuit that others may hold copies of.
type model struct {
	inputs, outputs []netlist.Mention
	isInput         map[string]bool // false for an output that is no input
	body            []*statement
	open            bool // a copy of it is being made
}

// statements returns those of a file, without comments, and with lines joined at a backslash.
func statements(file *source.File) (all []*statement, err error) {
	var words []netlist.Mention
	for offset, line := range file.Lines() {
		atEnd := offset+len(line)+1 >= len(file.Text)
		line, _, _ = strings.Cut(line, "#")
		line, goesOn := strings.CutSuffix(strings.TrimRight(line, " \t"), `\`)
		rest := reading.Words{Rest: line, End: offset + len(line)}
		for word, at := rest.Next(); word != ""; word, at = rest.Next() {
			words = append(words, netlist.Mention{Name: word, Place: file.At(at)})
		}
		switch {
		case goesOn && !atEnd || words == nil:
			continue
		case words[0].Name[0] == '.':
			all = append(all, &statement{command: words[0], words: words[1:]})
		case len(all) == 0 || all[len(all)-1].command.Name != ".names":
			return nil, words[0].Errorf("expected a command such as .names, found %q", source.Clip(words[0].Name))
		default:
			all[len(all)-1].rows = append(all[len(all)-1].rows, words)
		}
		words = nil
	}
	return all, nil
}

// readModels returns the first model, which is the circuit.
func (r *reader) readModels(file *source.File) (*model, error) {
	all, err := statements(file)
	if err != nil {
		return nil, err
	}
	top := &model{isInput: map[string]bool{}}
	m, ended := top, false
	for i, s := range all {
		switch command := s.command.Name; {
		case command == ".model":
			if ended = false; i > 0 {
				m = &model{isInput: map[string]bool{}}
			}
			for _, name := range s.words[:min(1, len(s.words))] {
				if r.models[name.Name] != nil {
					return nil, name.Errorf("there is already a model called %q", source.Clip(name.Name))
				}
				r.models[name.Name] = m
			}
		case command == ".end":
			ended = true
		case ended:
			return nil, s.command.Errorf("after .end, only another .model can follow")
		case command == ".exdc":
			r.warnings = append(r.warnings, s.command.Errorf("the external don't cares are left out: every input counts, with the value that the gates give it"))
			m = &model{isInput: map[string]bool{}}
		default:
			m.add(s)
		}
	}
	return top, nil
}

func (m *model) add(s *statement) {
	switch s.command.Name {
	case ".inputs":
		m.inputs = append(m.inputs, s.words...)
		for _, input := range s.words {
			m.isInput[input.Name] = true
		}
	case ".outputs":
		m.outputs = append(m.outputs, s.words...)
		for _, output := range s.words {
			if !m.isInput[output.Name] {
				m.isInput[output.Name] = false
			}
		}
	default:
		m.body = append(m.body, s)
	}
}
