package foreign

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/internal/configuration"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/parser/internal/reading"
)

// Text is what is left when no format is detected. A file that gets there may
// still be another tool's, by its extension or by a sign that is not sure.

// likeness has the signs of such a format.
type likeness struct {
	name, advice string
	extensions   string // separated by spaces
	resembles    func(*source.File) bool
}

var likenesses = []likeness{
	{"a Kconfig configuration", viaAssume, "", configuration.IsKconfig},
	{"a Clafer model", "write it as UVL", "cfr clafer", resemblesClafer},
	{"a FaMa feature model (AFM)", "flamapy converts it to UVL", "afm", func(f *source.File) bool { return hasLine(f, "%Relationships") }},
	{"a CAFTA or FTAP fault tree", viaOpenPSA, "caf ftp", func(f *source.File) bool { return hasLine(f, "ENDTREE") }},
	{"a GUIDSL feature model", "FeatureIDE converts it to XML", "guidsl", func(f *source.File) bool {
		line := firstLine(f)
		return strings.Contains(line, " : ") && (strings.Contains(line, "::") || strings.HasSuffix(line, ";"))
	}},
	{"a PICT model", "write each parameter as an alternative group in UVL", "pict", func(f *source.File) bool {
		parameter, values, _ := strings.Cut(firstLine(f), ":")
		return strings.Contains(values, ",") && !strings.ContainsAny(parameter, `"'#%/`) && !strings.ContainsAny(values[:1], "-:")
	}},
	{"a saved configuration", viaAssume, "config", nil},
	{"a Bayesian network", viaWeights, "bif net dsc dne uai", nil},
	{"a Galileo fault tree", viaOpenPSA, "dft", nil},
	{"a feature model in Velvet or TVL", "write it as UVL", "velvet tvl", nil},
	{"a logic program", "", "lp asp pl problog", nil},
	{"a constraint or planning problem", "", "mzn fzn pddl smt smt2 opb wbo smv als", nil},
	{"a circuit in Verilog, VHDL, PLA or EQN", viaABC, "v sv vhd vhdl pla eqn", nil},
	{"a table or a document", "", "csv tsv json yaml yml toml ini md", nil},
}

func likenessOf(file *source.File) *likeness {
	name := strings.ToLower(file.Name)
	for _, packed := range []string{".gz", ".bz2", ".xz"} {
		name = strings.TrimSuffix(name, packed)
	}
	extension := strings.TrimPrefix(filepath.Ext(name), ".")
	i := slices.IndexFunc(likenesses, func(l likeness) bool { return slices.Contains(strings.Fields(l.extensions), extension) })
	if i < 0 || likenesses[i].resembles == nil {
		if j := slices.IndexFunc(likenesses, func(l likeness) bool { return l.resembles != nil && l.resembles(file) }); j >= 0 {
			i = j
		}
	}
	if i < 0 {
		return nil
	}
	return &likenesses[i]
}

// Explain adds to a fault of the text language what else the file may be.
func Explain(file *source.File, err error) error {
	if fault, ok := errors.AsType[*source.Error](err); ok {
		if l := likenessOf(file); l != nil {
			fault.Cause = "the file looks like " + notRead(l.name, l.advice) + ". As text: " + fault.Cause
		}
	}
	return err
}

// Warning returns why a file that reads as text may not be meant so, or nil.
func Warning(file *source.File) *source.Error {
	const outcome = ". It is read as text, and --from text says so without this warning"
	if l := likenessOf(file); l != nil {
		return &source.Error{File: file.Name, Cause: "the file looks like " + notRead(l.name, l.advice) + outcome}
	}
	if isListOfNames(file) {
		return &source.Error{File: file.Name, Cause: "the file is only a list of names, so each is true and any other variable is free; " +
			"if it is a saved configuration, " + viaAssume + ", and --complete makes the others false" + outcome}
	}
	return nil
}

func firstLine(file *source.File) string {
	line, _, _ := strings.Cut(reading.Opening(file), "\n")
	return strings.TrimSpace(line)
}

func hasLine(file *source.File, line string) bool {
	return strings.Contains(file.Text, line) && strings.Contains("\n"+file.Text+"\n", "\n"+line+"\n")
}

func isBareName(word string) bool {
	isQuoted := len(word) > 2 && word[0] == '"' && strings.Index(word[1:], `"`) == len(word)-2
	return isQuoted || word != "" && spell.InFormula(word) == word
}

// isListOfNames reports whether a file has several lines, and a name alone on each.
func isListOfNames(file *source.File) bool {
	names := 0
	for rest := reading.SkipComments(file.Text); rest != ""; names++ {
		line, after, _ := strings.Cut(rest, "\n")
		if !isBareName(strings.TrimSpace(line)) {
			return false
		}
		rest = reading.SkipComments(after)
	}
	return names > 1
}

// resemblesClafer looks for "abstract Name", "Name ?", or a name that is indented below "xor Name".
func resemblesClafer(file *source.File) bool {
	group := -1 // the indentation of the last line, if that opens a group
	for line := range strings.Lines(reading.Opening(file)) {
		words, indentation := strings.Fields(strings.ReplaceAll(line, "?", " ?")), len(line)-len(strings.TrimLeft(line, " \t"))
		isPair := len(words) == 2 && isBareName(words[1])
		switch {
		case len(words) == 0:
		case isPair && words[0] == "abstract", len(words) == 2 && isBareName(words[0]) && words[1] == "?":
			return true
		case isPair && slices.Contains([]string{"xor", "or", "mux"}, words[0]):
			group = indentation
		case len(words) > 1 || !isBareName(words[0]):
			return false
		case group >= 0 && indentation > group:
			return true
		default:
			group = -1
		}
	}
	return false
}
