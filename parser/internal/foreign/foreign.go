// Package foreign knows the formats that cfsat does not read, to refuse them by name.
package foreign

import (
	"slices"
	"strings"

	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/reading"
)

// sample is how a file begins.
type sample struct {
	*source.File
	opening string   // after the text language's comments
	words   []string // of the first line after DIMACS comments
}

// format has a sign that no formula of the text language shows.
type format struct {
	name, advice string
	shows        func(sample) bool
}

const (
	viaABC     = "ABC's write_bench converts it"
	viaAssume  = "--assume-file reads it beside its model"
	viaOpenPSA = "write it as Open-PSA"
	viaWeights = "encode it as weighted DIMACS"
	unpack     = "unpack it first, or pack it with gzip, bzip2 or xz"
)

var formats = []format{
	{"a zip archive or an office document", unpack, func(s sample) bool { return s.hasMagic("PK\x03\x04") }},
	{"packed with zstd, lz4, lzma or 7-Zip", unpack, func(s sample) bool {
		return s.hasMagic("\x28\xb5\x2f\xfd", "\x04\x22\x4d\x18", "\x5d\x00\x00", "7z\xbc\xaf")
	}},
	{"a tar archive", unpack, func(s sample) bool { return len(s.Raw) > 263 && s.Raw[257:262] == "ustar" && s.Raw[99] == 0 }},
	{"ABC's compact AIGER", "write_aiger writes the usual form without -c", func(s sample) bool {
		return s.hasMagic("aig2 ") && len(s.Raw) > 5 && reading.IsDigits(s.Raw[5:6])
	}},
	{"XCSP", "", func(s sample) bool { return s.hasRoot("instance") }},
	{"a FeatureIDE configuration", viaAssume, func(s sample) bool { return s.hasRoot("configuration", "extendedConfiguration") }},
	{"a FaMa feature model", "flamapy converts it to UVL", func(s sample) bool { return s.hasRoot("feature-model") }},
	{"a Bayesian network (BIF, XMLBIF or XDSL)", viaWeights, func(s sample) bool {
		return s.hasRoot("BIF", "smile") || s.opensWith("network", "variable") && strings.Contains(s.opening, "{")
	}},
	{"a BC-S circuit", "write it as .bench", func(s sample) bool { return s.declares("I", "G", "T") || s.opens("c BC-S") }},
	{"a BC circuit", "write it as .bench", func(s sample) bool { return s.opens("BC1.0\n", "BC1.1\n") && strings.Contains(s.Text, "ASSIGN") }},
	{"QCIR", "", func(s sample) bool { return s.hasMagic("#QCIR") }},
	{"OPB (pseudo-Boolean)", "write its constraints as text, as in a + 2*b >= 2", sample.isOPB},
	{"SMT-LIB", "", sample.isSMTLIB},
	{"a PLA", viaABC, func(s sample) bool { return s.opens(".i ", ".o ", ".type ") }},
	{"an EQN circuit", viaABC, func(s sample) bool { return s.opens("INORDER =") && strings.Contains(s.Text, "OUTORDER") }},
	{"Verilog", viaABC, func(s sample) bool {
		return s.opensWith("module") || s.opens("`", "(*") && strings.Contains(s.Text, "endmodule")
	}},
	{"an SMV model", "", func(s sample) bool { return s.opensWith("MODULE") }},
	{"BTOR2", "", func(s sample) bool { return strings.Contains("\n"+s.opening, "\n1 sort ") }},
	{"an SDD", "", func(s sample) bool { return s.counts("sdd", "psdd") }},
	{"a vtree", "", func(s sample) bool { return s.counts("vtree") }},
	{"a DDDMP decision diagram", "", func(s sample) bool { return s.opens(".ver DDDMP") }},
	{"a UAI graphical model", "", func(s sample) bool {
		words := strings.Fields(s.opening)
		return len(words) > 2 && (words[0] == "BAYES" || words[0] == "MARKOV") && reading.IsDigits(words[1])
	}},
	{"a Galileo fault tree", viaOpenPSA, func(s sample) bool { return s.opensWith("toplevel") }},
	{"Kconfig", "export it as DIMACS", func(s sample) bool {
		return s.opensWith("mainmenu", "menu", "menuconfig", "config", "source", "comment")
	}},
	{"a DIMACS graph", "", func(s sample) bool { return s.hasHeader("edge", "col", "tw", "td") }},
	{"DIMACS's sat format", "write it as text", func(s sample) bool { return s.hasHeader("sat", "satx", "sate", "satex") }},
	{"KNF", `write it as "p cnf+"`, func(s sample) bool { return s.hasHeader("knf") }},
	{"incremental or group CNF", "", func(s sample) bool { return s.hasHeader("inccnf", "gcnf") }},
	{"a solver's output", "", func(s sample) bool { return s.declares("s") && strings.HasSuffix(s.words[1], "SATISFIABLE") }},
	{"JSON", "", func(s sample) bool { return s.opens("{", "[[", "[{") }},
}

func formatOf(file *source.File) *format {
	s := sample{file, reading.Opening(file), reading.FirstWords(file)}
	if i := slices.IndexFunc(formats, func(f format) bool { return f.shows(s) }); i >= 0 {
		return &formats[i]
	}
	return nil
}

// Detect reports whether a file is in a format that is known and not read.
func Detect(file *source.File) bool { return formatOf(file) != nil }

// Refusal names the format of a file that Detect knows.
func Refusal(file *source.File) error {
	f := formatOf(file)
	return &source.Error{File: file.Name, Cause: "this is " + notRead(f.name, f.advice)}
}

func notRead(name, advice string) string {
	if advice == viaAssume {
		return name + ", which is no formula; " + advice
	}
	return strings.TrimSuffix(name+", which cfsat does not read; "+advice, "; ")
}

func hasPrefix(text string, prefixes []string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(text, prefix) })
}

func (s sample) hasMagic(magics ...string) bool { return hasPrefix(s.Raw, magics) }

func (s sample) hasRoot(tags ...string) bool { return slices.Contains(tags, reading.RootTag(s.File)) }

func (s sample) opens(prefixes ...string) bool { return hasPrefix(s.opening, prefixes) }

// counts reports whether the first line is one of the keywords and a number.
func (s sample) counts(keywords ...string) bool {
	return len(s.words) > 1 && slices.Contains(keywords, s.words[0]) && reading.IsDigits(s.words[1])
}

// declares reports whether the first line is one of the keywords and a name.
func (s sample) declares(keywords ...string) bool { return isDeclaration(s.words, keywords) }

// opensWith is declares for a format with the text language's comments.
func (s sample) opensWith(keywords ...string) bool {
	line, _, _ := strings.Cut(s.opening, "\n")
	return isDeclaration(strings.Fields(line), keywords)
}

func isDeclaration(words, keywords []string) bool {
	return len(words) > 1 && slices.Contains(keywords, words[0]) && reading.IsName(words[1])
}

func (s sample) hasHeader(kinds ...string) bool {
	return len(s.words) > 1 && s.words[0] == "p" && slices.Contains(kinds, s.words[1])
}

func (s sample) isOPB() bool {
	if s.opens("* #variable") || s.opens("*", "min:", "max:") && strings.Contains(s.Text, ";") {
		return true
	}
	return len(s.words) > 1 && reading.IsDigits(strings.TrimLeft(s.words[0], "+-")) && hasPrefix(s.words[1], []string{"x", "~x"}) && reading.IsName(strings.TrimPrefix(s.words[1], "~"))
}

func (s sample) isSMTLIB() bool {
	text := strings.TrimSpace(s.Text)
	for strings.HasPrefix(text, ";") {
		_, text, _ = strings.Cut(text, "\n")
		text = strings.TrimSpace(text)
	}
	return hasPrefix(text, []string{"(set-logic", "(set-info", "(set-option", "(declare-", "(define-", "(assert ("})
}
