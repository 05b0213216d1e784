package dimacs

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/parser/internal/reading"
)

// label is a comment that begins with a number: a name, prose, or a clause that was commented out.
type label struct {
	number int
	text   string
	at     int
}

// countedThings are what prose counts, as in "c 20 variables".
const countedThings = " variable var clause literal constraint solution model node vertex edge gate input output "

// noun returns the first word of a label in lower case and without a plural s.
func (l label) noun() string {
	word, _, _ := strings.Cut(l.text, " ")
	return strings.TrimSuffix(strings.ToLower(strings.TrimRight(word, ".,:;")), "s")
}

// repeatsHeader reports whether a label says what the header says.
func (n *notes) repeatsHeader(l label) bool {
	isTotal := l.number == n.numVars && (l.noun() == "variable" || l.noun() == "var") || l.number == len(n.clauses) && l.noun() == "clause"
	return isTotal && l.agreesInNumber()
}

func (l label) agreesInNumber() bool {
	word, _, _ := strings.Cut(l.text, " ")
	return l.number > 1 == strings.HasSuffix(strings.ToLower(strings.TrimRight(word, ".,:;")), "s")
}

// couldCount reports whether a label reads like "c 8 queens".
func (l label) couldCount() bool {
	plural := l.number > 1 && len(l.text) > len("gps") && strings.HasSuffix(l.text, "s") && l.text == strings.ToLower(l.text) && reading.IsLetters(l.text)
	return plural || strings.Contains(countedThings, " "+l.noun()+" ") && l.agreesInNumber()
}

// areWrittenNames reports whether the labels stand as package cnf writes names: a word or a
// quotation each, in order, between the header and the projection.
func (n *notes) areWrittenNames() bool {
	if !n.hasHeader() || n.projection == nil {
		return false
	}
	last := label{at: n.headerAt}
	for _, l := range n.labels {
		if l.number <= last.number || l.number > n.numVars || l.at < last.at || l.text == "" || l.isPhrase() {
			return false
		}
		// Helpers follow the named variables, and go by their numbers.
		if helper, err := strconv.Atoi(l.text); err == nil && n.labels[len(n.labels)-1].number < helper && helper <= n.numVars {
			return false
		}
		last = l
	}
	// It leaves out only the names that are their variables' own numbers.
	return last.at < n.projection.Offset && (len(n.labels) >= len(n.shown) || slices.ContainsFunc(n.labels, n.posesAsAnother))
}

// withoutProse drops what only looks like a name. Where every variable has a label,
// only a repeat of the header is prose. Otherwise so are several words, and
// counts of things in a file that names nothing else.
func (n *notes) withoutProse(labels []label) []label {
	labels = slices.DeleteFunc(labels, func(l label) bool {
		return l.number < 1 || l.number > n.numVars || l.text == "" || n.repeatsHeader(l) ||
			isNumbers(l.text) && strings.HasSuffix(" "+l.text, " 0")
	})
	labelled := map[int]bool{}
	for _, l := range labels {
		labelled[l.number] = true
	}
	if len(labelled) < n.numVars {
		labels = slices.DeleteFunc(labels, label.isPhrase)
		if !slices.ContainsFunc(labels, func(l label) bool { return !l.couldCount() }) {
			return nil
		}
	}
	if i := slices.IndexFunc(labels, n.posesAsAnother); i >= 0 {
		n.warn(labels[i].at, "this name is another variable's number, so names that are numbers are left out")
		labels = slices.DeleteFunc(labels, func(l label) bool { _, err := strconv.Atoi(l.name()); return err == nil })
	}
	return labels
}

func (n *notes) names() []string {
	labels, highest := n.labels, 0
	if !n.areWrittenNames() {
		labels = n.withoutProse(labels)
	}
	for _, l := range labels {
		highest = max(highest, l.number)
	}
	names := make([]string, highest)
	for _, l := range labels {
		names[l.number-1] = l.name()
	}
	uses := make(map[string]int, len(labels))
	for _, name := range names {
		uses[name]++
	}
	for v, name := range names {
		if uses[name] > 1 {
			names[v] = ""
		}
	}
	return names
}

// isPhrase reports whether a label is several words without quotes.
func (l label) isPhrase() bool { return l.name() == l.text && strings.ContainsAny(l.text, " \t") }

func (l label) name() string {
	if l.text[0] == '"' {
		if unquoted, err := strconv.Unquote(l.text); err == nil {
			return unquoted
		}
	}
	return l.text
}

// posesAsAnother reports whether a model with this name would read as another model.
func (n *notes) posesAsAnother(l label) bool {
	number, err := strconv.Atoi(l.name())
	return err == nil && number != l.number && number != 0 && -n.numVars <= number && number <= n.numVars
}
