package aiger

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/parser/internal/reading"
)

// position is what a symbol names, such as i0 for the first input.
type position struct {
	section byte
	index   int
}

func (p position) String() string { return string(rune(p.section)) + strconv.Itoa(p.index) }

func (h *header) size(section byte) int {
	if i := strings.IndexByte("ilobc", section); i >= 0 {
		return [...]int{h.inputs, h.latches, h.outputs, h.bad, h.constraints}[i]
	}
	return 0
}

// position returns the one that a word spells, if the circuit has it.
func (h *header) position(word string) (position, bool) {
	if word == "" || !reading.IsDigits(word[1:]) {
		return position{}, false
	}
	index, err := strconv.Atoi(word[1:])
	return position{word[0], index}, err == nil && index < h.size(word[0])
}

// readSymbols reads the table, up to the comments.
func (r *reader) readSymbols() (symbols map[position]string, err error) {
	end := r.offset
	for line := range strings.Lines(r.file.Text[r.offset:]) {
		// ABC's binary extensions follow the c directly.
		if line[0] == 'c' && !reading.IsDigits(line[1:min(2, len(line))]) {
			break
		}
		end += len(line)
	}
	table := cursor{&source.File{Name: r.file.Name, Text: r.file.Text[:end]}, r.offset}
	if r.binary {
		if table.file, err = source.Decode(r.file.Name+" (symbol table)", r.file.Text[r.offset:end]); err != nil {
			return nil, err
		}
		table.offset = 0
	}
	symbols = map[position]string{}
	for table.offset < len(table.file.Text) {
		words := table.nextLine()
		word, at := words.Next()
		p, exists := r.position(word)
		switch name := strings.TrimSpace(words.Rest); {
		case word == "":
		case reading.IsDigits(word):
			return nil, table.file.Errorf(at, "there are more lines of literals than the header promises")
		case !exists:
			return nil, table.file.Errorf(at, "%q is no input, latch, output, bad state or constraint of this circuit; a symbol is as in i0 name, and comments follow a line c", source.Clip(word))
		case symbols[p] != "":
			return nil, table.file.Errorf(at, "%s is named twice", word)
		default:
			symbols[p] = name
		}
	}
	return symbols, nil
}

// names returns a distinct name for each position of the sections. One without a symbol, or whose
// symbol is taken, goes by its position. Symbols come first, since many look like positions.
func (r *reader) names(symbols map[position]string, sections string, result *reading.Result) (names []string) {
	isSymbol, taken, warned := map[string]bool{}, map[string]bool{}, false
	for _, symbol := range symbols {
		isSymbol[symbol] = true
	}
	for _, section := range []byte(sections) {
		for index := range r.size(section) {
			p := position{section, index}
			name := symbols[p]
			if name == "" || taken[name] {
				for name = p.String(); isSymbol[name]; {
					name += "_"
				}
				if usual := cmp.Or(symbols[p], p.String()); name != usual && !warned {
					warned = true
					result.Warn(&source.Error{File: r.file.Name, Cause: fmt.Sprintf(
						"the signal at position %v is called %s, since %q is the symbol of another; any others like it are named likewise", p, name, source.Clip(usual))})
				}
			} else {
				taken[name] = true
			}
			names = append(names, name)
		}
	}
	return names
}

// aliases returns the outputs that each word of their names stands for: Yosys writes all the names of a wire in one symbol.
func aliases(names []string) map[string][]int {
	outputs := map[string][]int{}
	for i, name := range names {
		for word := range strings.FieldsSeq(name) {
			if word != name {
				outputs[word] = append(outputs[word], i)
			}
		}
	}
	return outputs
}

// result takes the outputs, the bad states and the constraints, in that order.
func (r *reader) result(symbols map[position]string, listed []formula.Ref, chosen string) (*reading.Result, error) {
	result := &reading.Result{}
	vars, names := formula.Named(r.names(symbols, "il", result)...), r.names(symbols, "ob", result)
	roots, constraints := listed[:len(names)], listed[len(names):]
	outputs := map[string]formula.Ref{}
	for i, output := range names {
		outputs[output] = roots[i]
	}
	byAlias := aliases(names)
	if chosen != "" {
		root, known := outputs[chosen]
		switch v, isInput := vars.Lookup(chosen); {
		case known:
		case isInput:
			root = v.Ref()
		case len(byAlias[chosen]) == 1:
			root = roots[byAlias[chosen][0]]
		default:
			return nil, &source.Error{File: r.file.Name, Cause: spell.Unknown("signal", chosen, slices.Values(names))}
		}
		names, roots = []string{chosen}, []formula.Ref{root}
	}
	if len(roots) == 0 {
		return nil, &source.Error{File: r.file.Name, Cause: "the circuit has no output or bad state"}
	}
	if len(constraints) > 0 {
		all := r.builder.And(constraints...)
		for i, root := range roots {
			roots[i] = r.builder.And(all, root)
		}
	}
	result.Formula = r.builder.Build(vars, r.builder.And(roots...))
	for i, root := range roots {
		result.Outputs = append(result.Outputs, reading.Output{Name: names[i], Formula: result.Formula.WithRoot(root)})
	}
	result.IsGate = func(name string) bool {
		_, isOutput := outputs[name]
		_, isInput := vars.Lookup(name)
		return (isOutput || byAlias[name] != nil) && !isInput
	}
	return result, nil
}
