package proof

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser"
)

// Proof checkers read only the plainest DIMACS, and we read much more.

// spelling is how a DIMACS file departs from that.
type spelling struct {
	dialect   string // the header's second word
	oddHeader bool   // or an encoding in which a checker does not find it
	oddLine   int    // the first, or 0
	unended   bool   // that line only lacks its newline
	announced bool   // "c t wmc" is before the header
	oddWeight bool   // is before the header, or no plain decimal
	weighed   map[string]bool
}

func spellingOf(file *source.File, clauses int) spelling {
	s := spelling{weighed: map[string]bool{}}
	start := file.Raw[:min(len(file.Raw), 4)]
	if strings.Contains(start, "\x00") || strings.HasPrefix(start, "\ufeff") || strings.Contains(file.Raw, "\r") && !strings.Contains(file.Raw, "\n") {
		s.oddHeader, s.oddLine = true, 1
	}
	number := 0
	for line := range strings.Lines(file.Text) {
		number++
		isEnded := strings.ContainsAny(line[len(line)-1:], "\n\r\t ")
		if plain := s.read(strings.TrimSpace(line), clauses); s.oddLine == 0 && (!plain || !isEnded && line[0] != 'c') {
			s.oddLine, s.unended = number, plain
		}
	}
	return s
}

func (s *spelling) read(line string, clauses int) (plain bool) {
	if strings.Trim(line, "-0123456789 \t") == "" {
		return line == "" || s.dialect != ""
	}
	const longest = 200 // of a header or a weight
	switch words := strings.Fields(line[:min(len(line), longest)]); {
	case len(words) > 1 && strings.EqualFold(words[0], "p"):
		plain = len(words) == 4 && words[0]+words[1] == "pcnf" && words[3] == strconv.Itoa(clauses)
		s.dialect, s.oddHeader = strings.ToLower(words[1]), s.oddHeader || !plain
		return plain
	case strings.Join(words, " ") == "c t wmc":
		s.announced = s.announced || s.dialect == ""
	case len(words) > 4 && strings.Join(words[:3], " ") == "c p weight":
		s.weighed[strings.TrimPrefix(words[3], "-")] = true
		s.oddWeight = s.oddWeight || s.dialect == "" || strings.ContainsAny(words[4], "/E")
	}
	return line[0] == 'c'
}

// obstacles returns what keeps cpog-check from printing the count that we print.
func (s spelling) obstacles(name string, vars *formula.Vars) (all []string) {
	switch {
	case s.unended:
		all = append(all, fmt.Sprintf("%s:%d: cpog-check cannot read this line; end it with a newline", name, s.oddLine))
	case s.oddLine > 0:
		all = append(all, fmt.Sprintf("%s:%d: cpog-check cannot read this line; %s", name, s.oddLine, throughCNF))
	}
	if vars.Weighted() && (!s.announced || s.oddWeight || len(s.weighed) < vars.Len()) {
		all = append(all, `for the weighted count, cpog-check needs "c t wmc" before the header, and after it a decimal "c p weight" line for every variable`)
	}
	if vars.Multiplied() {
		all = append(all, "a checker does not know the input's multiplier: its count must be multiplied by "+vars.Multiplier().RatString())
	}
	return all
}

// IsPlainCNF reports whether the input is one DIMACS file of clauses alone, which a checker reads as we do.
func IsPlainCNF(in *query.Input) bool {
	if len(in.Files) != 1 || in.Doc.Format != parser.DIMACS {
		return false
	}
	clauses, isClauses := clausesOf(in.Doc.Formula)
	spelt := spellingOf(in.Files[0], len(clauses))
	return isClauses && spelt.dialect == "cnf" && !spelt.oddHeader
}
