package dimacs

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/reading"
)

// notes is what a DIMACS file says about its variables.
type notes struct {
	*reader
	tasks      []task
	labels     []label
	multiplier Multiplier
	skipped    bool // a comment was warned of

	projection *source.Place // its first line, or nil
	optional   *source.Place // Arjun's wider set, which only hints
	shown      []formula.Var

	weights     map[formula.Lit]*big.Rat
	weighedAt   map[formula.Lit]int
	keyword     string // that the weight lines begin with: "c" or "w"
	weightLists []reading.Words
	magnitudes  int // the sizes of all weights' binary exponents
}

// task is the word of a "c t" line.
type task struct {
	word string
	at   int
}

func (r *reader) variables() (*formula.Vars, error) {
	n := notes{reader: r, weights: map[formula.Lit]*big.Rat{}, weighedAt: map[formula.Lit]int{}}
	for _, line := range r.notes {
		if err := n.read(line); err != nil {
			return nil, err
		}
	}
	if !r.hasHeader() {
		r.numVars = r.highest
		r.warn(0, `the header "p cnf VARIABLES CLAUSES" is missing, so the variables are taken to be 1 to %d; each further one would double the count`, r.numVars)
	}
	n.fillInWeights()
	for _, line := range n.weightLists {
		if err := n.weighAll(line); err != nil {
			return nil, err
		}
	}
	if r.dialect == "wcnf" && len(n.weights) == 0 && len(n.tasks) == 0 {
		if err := r.checkWCNF(); err != nil {
			return nil, err
		}
	}
	if n.takesComplex && slices.ContainsFunc(n.tasks, task.isComplex) {
		n.makeComplex()
	}
	n.checkTasks()
	vars := formula.Numbered(r.numVars, n.names()...).WithNumbers()
	if n.projection != nil {
		vars = vars.Project(n.shown...)
	}
	n.checkProjection(vars)
	if len(n.weights) > 0 || r.Imaginary != nil || r.dialect == "wcnf" || slices.ContainsFunc(n.tasks, task.isWeighted) {
		vars = vars.WithWeights(n.weights)
	}
	return n.multiplier.Apply(vars), nil
}

func (n *notes) read(line reading.Words) error {
	switch first, at := line.Next(); first {
	case "vp":
		return n.show(at, line)
	case "w":
		return n.weigh(first, line)
	case "cr":
		if isNumbers(line.Rest) {
			n.warn(at, `"cr" is taken as a projection, as GPMC takes it; other counters skip it`)
			return n.show(at, line)
		}
	case "c", "C":
		return n.comment(at, line)
	}
	return nil
}

func (n *notes) comment(at int, line reading.Words) error {
	whole := line
	keyword, keywordAt := line.Next()
	if reading.IsDigits(keyword) {
		if number, err := strconv.Atoi(keyword); err == nil {
			n.labels = append(n.labels, label{number, strings.TrimSpace(line.Rest), keywordAt})
		}
		return nil
	}
	if found, err := n.multiplier.Read(n.file, whole); found {
		return err
	}
	// Prose may begin with any of these words, but does not go on with a number.
	switch numeric := startsNumber(line.Rest); {
	case keyword == "p":
		return n.property(at, line)
	case keyword == "t":
		if word, at := line.Next(); strings.TrimSpace(line.Rest) == "" && word != "" && !startsNumber(word) {
			n.tasks = append(n.tasks, task{word, at})
		}
	case keyword == "ind" && numeric:
		return n.show(at, line)
	case keyword == "weights" && isNumbers(line.Rest):
		n.weightLists = append(n.weightLists, line)
	case keyword == "weights" && numeric, isNumbers(line.Rest) && isInstruction(strings.ToLower(keyword), line.Rest), mentionsMultiplier(whole.Rest):
		n.warnOfSkipped(at)
	}
	return nil
}

// property reads what follows "c p", where the competition's format keeps its extensions.
func (n *notes) property(at int, line reading.Words) error {
	switch keyword, _ := line.Next(); {
	case keyword == "show":
		return n.show(at, line)
	case keyword == "weight", keyword == "complex" && startsNumber(line.Rest):
		return n.weigh("c", line)
	case keyword == "optshow":
		n.optional = new(n.file.At(at))
	case strings.HasSuffix(keyword, "nf"): // a header that was commented out
	case isNumbers(line.Rest) && (isClosed(line.Rest) || isInstruction(strings.ToLower(keyword), line.Rest)):
		n.warnOfSkipped(at)
	}
	return nil
}

// warnOfSkipped warns once, as a file may have such a line for every variable.
func (n *notes) warnOfSkipped(at int) {
	if !n.skipped {
		n.warn(at, "this comment and any like it are skipped, though they may change the answer in other tools")
	}
	n.skipped = true
}

// isInstruction reports whether a comment's keyword and numbers look like a projection, weights or an objective.
func isInstruction(keyword, numbers string) bool {
	switch keyword {
	case "w", "weight", "weights":
		return len(strings.Fields(numbers)) > 1
	case "ind", "show", "vp", "pv", "proj", "project", "projected", "projection", "max", "exist", "exists", "forall":
		return isClosed(numbers)
	}
	return false
}

// isClosed reports whether numbers are a list with its closing 0.
func isClosed(numbers string) bool {
	words := strings.Fields(numbers)
	return len(words) > 1 && words[len(words)-1] == "0"
}

func mentionsMultiplier(comment string) bool {
	comment = strings.ToLower(comment)
	return slices.ContainsFunc([]string{"multiply by", "multiplied by", "multiplier:", "scaling factor", "scale factor"}, func(phrase string) bool {
		_, after, found := strings.Cut(comment, phrase)
		return found && startsNumber(strings.TrimLeft(after, " :="))
	})
}

func startsNumber(text string) bool {
	text = strings.TrimLeft(text, " \t+-.")
	return text != "" && reading.IsDigits(text[:1])
}

func isNumbers(text string) bool {
	return startsNumber(text) && strings.Trim(text, " \t0123456789+-./eE") == ""
}

func (n *notes) show(start int, line reading.Words) error {
	if n.projection == nil {
		n.projection = new(n.file.At(start))
	}
	for word, at := line.Next(); word != ""; word, at = line.Next() {
		number, err := n.literal(word, at)
		switch {
		case err != nil:
			return err
		case number < 0:
			return n.file.Errorf(at, "a projection lists variables, and %s is a negated literal", word)
		case number > 0:
			n.shown = append(n.shown, formula.Var(number-1))
		}
	}
	return nil
}

func (t task) isWeighted() bool { return strings.HasSuffix(t.word, "wmc") || t.isComplex() }
func (t task) isComplex() bool  { return t.word == "amc-complex" }

// checkTasks warns where the file holds another question than it announces.
func (n *notes) checkTasks() {
	for _, t := range n.tasks {
		projected := strings.HasPrefix(t.word, "p")
		if !slices.Contains([]string{"mc", "wmc", "pmc", "pwmc", "amc-complex"}, t.word) {
			n.warn(t.at, "the task %q is unknown, and the file is counted as if it named none; the tasks are mc, wmc, pmc, pwmc and amc-complex", source.Clip(t.word))
			continue
		}
		switch {
		case projected && n.projection == nil:
			n.warn(t.at, `the task is projected, but no "c p show" line lists variables; all are shown`)
		case !projected && n.projection != nil:
			n.Warn(n.projection.Errorf("the task %s has no projection, but this one is applied", t.word))
		}
		switch {
		case t.isWeighted() && len(n.weights) == 0 && n.multiplier.value == nil:
			n.warn(t.at, "the task is weighted, but no line gives a weight; all are 1")
		case !t.isWeighted() && len(n.weights) > 0:
			n.warn(t.at, "the task %s has no weights, but the file's are applied", t.word)
		}
	}
}

func (n *notes) checkProjection(vars *formula.Vars) {
	switch {
	case n.projection == nil && n.optional != nil:
		n.Warn(n.optional.Errorf(`"c p optshow" is no projection without "c p show"; all variables are shown`))
	case n.projection != nil && len(n.shown) == 0 && n.numVars > 0 && n.multiplier.value == nil:
		n.Warn(n.projection.Errorf("the projection shows no variable, so the count is 1 or 0"))
	}
	if third, _ := strconv.Atoi(n.third); third > 0 && third != len(vars.Shown()) {
		n.warn(n.headerAt, "the header's third number announces %s shown variables, and the file has %d", source.Clip(n.third), len(vars.Shown()))
	}
}
