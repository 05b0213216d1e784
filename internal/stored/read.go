package stored

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/numbering"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/source"
)

// Detect reports whether text looks like a stored grammar, whole or not.
func Detect(text string) bool {
	text = strings.TrimSpace(text)
	lastLine := text[strings.LastIndexByte(text, '\n')+1:]
	return strings.HasPrefix(text, header) || strings.HasPrefix(text, bitsHeader) ||
		strings.HasPrefix(lastLine, checksumLine) && strings.Contains(text, "\nS ->")
}

// Read refuses a file that is cut, edited or of a newer format. Only a grammar over a support has definitions.
func Read(file *source.File) (*rules.Set, *Definitions, error) {
	if err := verify(file); err != nil {
		return nil, nil, err
	}
	r := reader{terminals: map[string]formula.Var{}}
	var offsets []int
	var productions []string
	for offset, line := range file.Lines() {
		if comment, ok := strings.CutPrefix(line, "# "); ok {
			if err := r.declaration(comment); err != nil {
				return nil, nil, file.Errorf(offset, "%v", err)
			}
		} else if strings.TrimSpace(line) != "" {
			offsets, productions = append(offsets, offset), append(productions, line)
		}
	}
	if len(productions) == 0 {
		return nil, nil, file.Errorf(0, "the grammar has no start symbol")
	}
	d, err := r.begin(len(productions))
	if err != nil {
		return nil, nil, file.Errorf(offsets[0], "%v", err)
	}
	for i, line := range slices.Backward(productions) {
		if err := r.production(i, line); err != nil {
			return nil, nil, file.Errorf(offsets[i], "%v", err)
		}
	}
	return r.set.WithNotes(r.notes), d, nil
}

func verify(file *source.File) error {
	text := strings.TrimSpace(file.Text)
	firstLine, _, _ := strings.Cut(text, "\n")
	version, hasHeader := strings.CutPrefix(firstLine, header)
	number, _ := strconv.Atoi(strings.TrimSpace(version))
	body := text[:strings.LastIndexByte(text, '\n')+1]
	checksum, closed := strings.CutPrefix(text[len(body):], checksumLine)
	switch end := len(strings.TrimRight(file.Text, " \t\n")); {
	case firstLine == bitsHeader:
		return file.Errorf(0, "a grammar of bits cannot be asked questions; compile the formula again without --bits")
	case !hasHeader:
		return file.Errorf(0, "this is not a stored grammar, or its beginning is cut off")
	case number > formatVersion:
		return file.Errorf(0, "the grammar has format %d, which is newer than this cfsat reads (%d)", number, formatVersion)
	case !closed || len(checksum) < 2*sha256.Size:
		return file.Errorf(end, "the grammar is cut: its closing checksum is missing")
	case checksum != fmt.Sprintf("%x", sha256.Sum256([]byte(body))):
		return file.Errorf(end-len(checksum), "the grammar was edited or damaged: it does not match its checksum")
	}
	return nil
}

type reader struct {
	names      []string
	terminals  map[string]formula.Var // by escaped name
	shown      []formula.Var
	projected  bool
	numbered   bool
	multiplier *big.Rat
	weights    map[formula.Lit]*big.Rat
	notes      rules.Notes
	definer    *definer // nil unless there is a support

	set   *rules.Set
	count int // of nonterminals
	body  []rules.Symbol
	// A random mark for each variable, summed over the variables of each
	// nonterminal, shows a rule that names the wrong ones.
	varMarks, marks []uint64
	wholeMark       uint64
}

var errMalformed = errors.New("this line is not part of a stored grammar")

// cutQuoted splits off the quoted text that rest begins with.
func cutQuoted(rest string) (text, after string, ok bool) {
	if rest == "" || rest[0] != '\'' && rest[0] != '"' {
		return "", "", false
	}
	return strings.Cut(rest[1:], rest[:1])
}

func (r *reader) declaration(line string) error {
	keyword, rest, _ := strings.Cut(line, " ")
	switch keyword {
	case "projected":
		r.projected = true
	case "numbered":
		r.numbered = true
	case "multiplier":
		var err error
		r.multiplier, err = fraction(rest)
		return err
	case "weighted":
		r.weights = map[formula.Lit]*big.Rat{}
	case "complex":
		if r.notes.Imaginary = map[formula.Lit]*big.Rat{}; r.weights == nil {
			return errMalformed
		}
	case "assumed":
		text, _, _ := cutQuoted(rest)
		l, err := r.literal(text)
		r.notes.Assumed = append(r.notes.Assumed, l)
		return err
	case "factor":
		text, _, _ := cutQuoted(rest)
		l, err := r.literal(text)
		r.notes.Factors = append(r.notes.Factors, l.Var())
		return err
	case "support", "gate", "formula", "node", "numbering":
		if r.definer == nil {
			r.definer = &definer{numVars: len(r.names), gates: []formula.Ref{formula.True}, nodes: new(numbering.Nodes)}
		}
		return r.definer.line(keyword, strings.Fields(rest))
	case "variable", "hidden":
		text, rest, ok := cutQuoted(rest)
		name, err := url.PathUnescape(text)
		if _, twice := r.terminals[text]; !ok || err != nil || twice || keyword == "hidden" && !r.projected {
			return errMalformed
		}
		v := formula.Var(len(r.names))
		r.names = append(r.names, name)
		if keyword == "variable" {
			r.terminals[text], r.shown = v, append(r.shown, v)
			return r.weigh(v, strings.Fields(rest))
		}
	}
	return nil
}

func (r *reader) weigh(v formula.Var, weights []string) error {
	if r.weights == nil {
		return nil
	}
	parts := []map[formula.Lit]*big.Rat{r.weights}
	if r.notes.Imaginary != nil {
		parts = append(parts, r.notes.Imaginary)
	}
	if len(weights) != 2*len(parts) {
		return errMalformed
	}
	for i, text := range weights {
		weight, err := fraction(text)
		if err != nil {
			return err
		}
		parts[i/2][v.Lit(i%2 == 0)] = weight
	}
	return nil
}

func fraction(text string) (*big.Rat, error) {
	if strings.Trim(text, "-/0123456789") == "" {
		if value, ok := new(big.Rat).SetString(text); ok {
			return value, nil
		}
	}
	return nil, errMalformed
}

func (r *reader) begin(nonterminals int) (d *Definitions, err error) {
	vars := formula.Named(r.names...).WithWeights(r.weights).WithMultiplier(r.multiplier)
	if r.numbered || goByNumber(vars) {
		vars = vars.WithNumbers()
	}
	if r.projected {
		vars = vars.Project(r.shown...)
	}
	r.set, r.count, r.varMarks = rules.NewSet(vars, false), nonterminals, make([]uint64, vars.Len())
	spelled := r.shown
	if r.definer != nil {
		spelled = r.definer.support
		d, err = r.definer.finish(vars)
	}
	for _, v := range r.shown {
		r.varMarks[v] = rand.Uint64()
	}
	for _, v := range spelled {
		r.wholeMark += r.varMarks[v]
	}
	return d, err
}

// production reads the line of the nonterminal that is written in the given place.
func (r *reader) production(place int, line string) error {
	if line == "S -> "+noRules && r.count == 1 {
		r.set.EndNonterminal()
		return nil
	}
	head, rest, ok := strings.Cut(line, " ->")
	if !ok || place == 0 && head != "S" || place > 0 && head != "N"+strconv.Itoa(place) {
		return errMalformed
	}
	expected := r.wholeMark
	for first, more := true, true; more; first = false {
		var mark uint64
		var err error
		if mark, rest, err = r.rule(place, rest); err != nil {
			return err
		}
		if first && place > 0 {
			expected = mark
		}
		if mark != expected || place > 0 && len(r.body) == 0 {
			return errors.New("a rule here does not name each of its variables once")
		}
		r.set.AddRule(r.body...)
		rest, more = strings.CutPrefix(rest, " |")
	}
	r.set.EndNonterminal()
	r.marks = append(r.marks, expected)
	return nil
}

func (r *reader) literal(terminal string) (formula.Lit, error) {
	name, negated := strings.CutPrefix(terminal, "-")
	v, known := r.terminals[name]
	if !known {
		return 0, fmt.Errorf("the terminal %q is no variable of the grammar", source.Clip(terminal))
	}
	return v.Lit(!negated), nil
}

// rule reads symbols into body, up to a bar or the end.
func (r *reader) rule(place int, rest string) (mark uint64, after string, err error) {
	for r.body = r.body[:0]; rest != "" && !strings.HasPrefix(rest, " |"); {
		if text, after, ok := cutQuoted(rest[1:]); ok {
			l, err := r.literal(text)
			if err != nil {
				return 0, "", err
			}
			r.body, mark, rest = append(r.body, rules.Terminal(l)), mark+r.varMarks[l.Var()], after
			continue
		}
		word, _, _ := strings.Cut(rest[1:], " ")
		number, err := strconv.Atoi(strings.TrimPrefix(word, "N"))
		if err != nil || number <= place || number >= r.count {
			return 0, "", errMalformed
		}
		nonterminal := rules.Symbol(r.count - 1 - number)
		r.body, mark, rest = append(r.body, nonterminal), mark+r.marks[nonterminal], rest[1+len(word):]
	}
	return mark, rest, nil
}
