package parser

import (
	"strings"
	"unicode"
)

// detect tells the format from the first thing that is not a comment.
// No formula of the text language begins like any of the others.
func detect(text string) Format {
	if startsDIMACS(text) {
		return DIMACS
	}
	text = skipComments(text)
	head := text[:min(len(text), 500)]
	word, _, bracket := strings.Cut(head, "(")
	signal, gate, assigns := strings.Cut(word, "=")
	switch word = strings.TrimSpace(word); {
	case len(head) > 1 && head[0] == '<' && head[1] != '-' && head[1] != '=':
		return OpenPSA
	case !bracket || strings.Contains(word, "\n"):
		return Text
	case strings.EqualFold(word, "input"), strings.EqualFold(word, "output"):
		return unlessNameAlone(head, Bench)
	case word == "fof", word == "cnf", word == "tff", word == "thf", word == "tcf", word == "include":
		return unlessNameAlone(head, TPTP)
	case assigns && len(strings.Fields(signal)) == 1 && isWord(strings.TrimSpace(gate)):
		return Bench
	}
	return Text
}

// unlessNameAlone keeps a variable called "input", alone on the first line, as text.
func unlessNameAlone(head string, format Format) Format {
	if line, _, _ := strings.Cut(head, "\n"); !strings.Contains(line, "(") {
		return Text
	}
	return format
}

func isWord(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return !unicode.IsLetter(r) })
}

func startsDIMACS(text string) bool {
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if line == "" || strings.ContainsAny(line[:1], "cC#%") {
			continue
		}
		fields := strings.Fields(line[:min(len(line), 100)])
		header := len(fields) > 1 && strings.EqualFold(fields[0], "p") && strings.HasSuffix(strings.ToLower(fields[1]), "cnf")
		clause := len(fields) > 1 && strings.Trim(strings.TrimPrefix(line, "h "), "-0123456789 \t") == ""
		return header || clause
	}
	return false
}

func skipComments(text string) string {
	for {
		text = strings.TrimSpace(text)
		switch {
		case strings.HasPrefix(text, "#"), strings.HasPrefix(text, "%"), strings.HasPrefix(text, "//"):
			_, text, _ = strings.Cut(text, "\n")
		case strings.HasPrefix(text, "/*"):
			_, text, _ = strings.Cut(text, "*/")
		default:
			return text
		}
	}
}
