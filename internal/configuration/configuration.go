// Package configuration reads the choices that other tools save: FeatureIDE's
// XML and its list of names, Kconfig's .config, and plain lists.
package configuration

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/spell"
)

// Saved is what a file chooses, in the syntax of the flags.
type Saved struct {
	Literals string // as --assume takes them
	Names    string // of the variables that it mentions, as --project takes them
	Warnings []*source.Error
}

// Read returns a file's choices among the variables. A list that is not one name
// to a line comes back as it is, less its comments, for the reader of the flags to judge.
func Read(file *source.File, vars *formula.Vars) (*Saved, error) {
	if err := file.RequireText(); err != nil {
		return nil, err
	}
	r := &reader{file: file, vars: vars}
	var err error
	switch {
	case strings.HasPrefix(strings.TrimSpace(file.Text), "<") && !r.knows(firstLine(file.Text)):
		err = r.readXML()
	case IsKconfig(file) && !r.knows(firstLine(file.Text)):
		err = r.readKconfig()
	default:
		err = r.readList()
	}
	if err != nil {
		return nil, err
	}
	return &Saved{r.literals.String(), r.names.String(), r.warnings()}, nil
}

type reader struct {
	file            *source.File
	vars            *formula.Vars
	literals, names strings.Builder
	skipped         []mention
}

type mention struct {
	name   string
	offset int
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	return strings.TrimSpace(line)
}

func (r *reader) knows(name string) bool {
	_, known := r.vars.Lookup(name)
	return known
}

func (r *reader) unknown(name string, offset int) error {
	return r.file.Errorf(offset, "%s", spell.Unknown("variable", source.Clip(name), r.vars.Names()))
}

// choose adds a variable by its name in quotes, which no reader of a list takes for anything else.
func (r *reader) choose(name string, selected bool) {
	if !selected {
		r.literals.WriteByte('-')
	}
	quoted := strconv.Quote(name) + "\n"
	r.literals.WriteString(quoted)
	r.names.WriteString(quoted)
}

func (r *reader) warnings() []*source.Error {
	if r.names.Len() == 0 && len(r.skipped) == 0 {
		return []*source.Error{{File: r.file.Name, Cause: "the file names no variable"}}
	}
	if len(r.skipped) == 0 {
		return nil
	}
	first, more := r.skipped[0], ""
	if len(r.skipped) > 1 {
		more = ", as are " + strconv.Itoa(len(r.skipped)-1) + " more like it"
	}
	return []*source.Error{r.file.Errorf(first.offset, "the input has no variable for %q, so it is left out%s", source.Clip(first.name), more)}
}

// readList takes each line for a name, as FeatureIDE writes them, or else for a list.
func (r *reader) readList() error {
	var lines []mention
	for offset, line := range r.file.Lines() {
		if line = strings.TrimSpace(line); line != "" && (line[0] != '#' || r.knows(line)) {
			lines = append(lines, mention{line, offset})
		}
	}
	// A solver's lines may happen to spell a name, and numbers mean what the flags say.
	isPlain := func(line mention) bool {
		return strings.Trim(line.name, "-0123456789") == "" || strings.HasPrefix(line.name, "v ")
	}
	if slices.ContainsFunc(lines, func(line mention) bool { return isPlain(line) && !r.knows(line.name) }) {
		for _, line := range lines {
			r.pass(line.name)
		}
		return nil
	}
	for _, line := range lines {
		switch name, selected := r.literal(line.name); {
		case r.knows(name):
			r.choose(name, selected)
		case strings.ContainsAny(name, ", \t\""):
			r.pass(line.name)
		default:
			return r.unknown(name, line.offset)
		}
	}
	return nil
}

func (r *reader) pass(list string) {
	r.literals.WriteString(list + "\n")
	r.names.WriteString(list + "\n")
}

// literal takes the sign and the quotes off a line. FeatureIDE's quotes have no escapes.
func (r *reader) literal(line string) (name string, selected bool) {
	name = line
	if unsigned := strings.TrimLeft(line, spell.Negations); !r.knows(line) && len([]rune(line)) == len([]rune(unsigned))+1 {
		name = unsigned
	}
	selected = name == line
	if len(name) > 2 && name[0] == '"' && strings.HasSuffix(name, `"`) && r.knows(name[1:len(name)-1]) {
		name = name[1 : len(name)-1]
	}
	return name, selected
}
