package main

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/cfsat/cfsat/automaton"
	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/plan"
)

// stats gathers what --stats prints.
type stats struct {
	sync.Mutex
	began      time.Time
	figures    []figure
	paths      []pathTotals
	unfinished string // how the plans for the part under way stand
}

type figure struct {
	name  string
	value json.Number
}

// pathTotals adds up the parts that took one path.
type pathTotals struct {
	Path        plan.Path `json:"path"`
	Parts       int       `json:"parts"`
	Variables   int       `json:"variables"`
	Occurrences int       `json:"occurrences,omitempty"`
	Carried     int       `json:"carried,omitempty"`
	States      int64     `json:"states,omitempty"`
	Rules       int64     `json:"rules,omitempty"`
	Width       int       `json:"width,omitempty"`
	Decisions   int64     `json:"decisions,omitempty"`
	Conflicts   int64     `json:"conflicts,omitempty"`
	Reason      string    `json:"reason,omitempty"` // of the largest part
	largest     int
}

func (s *stats) add(name string, value int64) { s.addNumber(name, strconv.FormatInt(value, 10)) }

// addTime notes the seconds from the start until now.
func (s *stats) addTime(name string) {
	s.addNumber(name, strconv.FormatFloat(time.Since(s.began).Seconds(), 'f', 4, 64))
}

func (s *stats) addNumber(name, value string) {
	s.Lock()
	defer s.Unlock()
	s.figures = append(s.figures, figure{name, json.Number(value)})
}

func (s *stats) addAutomaton(a *automaton.Automaton) {
	s.add("occurrences", int64(a.Order().Len()))
	s.add("states", a.NumStates())
}

func (s *stats) addGrammar(g *grammar.Grammar) {
	s.add("grammar_nonterminals", int64(g.NumNonterminals()))
	s.add("grammar_rules", int64(g.NumRules()))
	s.addTime("compiled_seconds")
}

func (s *stats) setStanding(standing string) {
	s.Lock()
	defer s.Unlock()
	s.unfinished = standing
}

func (s *stats) addPart(part plan.Part) {
	s.Lock()
	defer s.Unlock()
	s.unfinished = ""
	i := slices.IndexFunc(s.paths, func(t pathTotals) bool { return t.Path == part.Path })
	if i < 0 {
		i, s.paths = len(s.paths), append(s.paths, pathTotals{Path: part.Path})
	}
	t := &s.paths[i]
	t.Parts++
	t.Variables += part.Variables
	t.Occurrences += part.Occurrences
	t.Carried += part.Carried
	t.States += part.States
	t.Rules += part.Rules
	t.Width = max(t.Width, part.Width)
	t.Decisions += part.Decisions
	t.Conflicts += part.Conflicts
	if part.Variables > t.largest {
		t.Reason, t.largest = part.Reason, part.Variables
	}
}

func (s *stats) write(asJSON bool) {
	s.addTime("seconds")
	s.Lock()
	defer s.Unlock()
	if asJSON {
		paths, _ := json.Marshal(append([]pathTotals{}, s.paths...)) // numbers and strings cannot fail
		fields := []string{`"paths":` + string(paths)}
		if s.unfinished != "" {
			fields = append(fields, fmt.Sprintf(`"unfinished":%q`, s.unfinished))
		}
		for _, f := range s.figures {
			fields = append(fields, fmt.Sprintf("%q:%s", f.name, f.value))
		}
		fmt.Fprintf(os.Stderr, "{%s}\n", strings.Join(fields, ","))
		return
	}
	for _, t := range s.paths {
		fmt.Fprintf(os.Stderr, "path: %s (parts %d, variables %d%s)\n", t.Path, t.Parts, t.Variables, t.details())
		if t.Reason != "" {
			fmt.Fprintln(os.Stderr, "because:", t.Reason)
		}
	}
	if s.unfinished != "" {
		fmt.Fprintln(os.Stderr, "unfinished:", s.unfinished)
	}
	for _, f := range s.figures {
		fmt.Fprintf(os.Stderr, "%s: %s\n", f.name, f.value)
	}
}

func (t pathTotals) details() string {
	switch t.Path {
	case plan.ContextFree, plan.Repaired, plan.Carrying:
		return fmt.Sprintf(", occurrences %d, carried %d, states %d, rules %d", t.Occurrences, t.Carried, t.States, t.Rules)
	case "tables":
		return fmt.Sprintf(", states %d", t.States)
	case "diagram":
		return fmt.Sprintf(", nodes %d", t.States)
	case "contraction":
		return fmt.Sprintf(", slices %d", t.States)
	case plan.Searched:
		return fmt.Sprintf(", width %d, decisions %d, conflicts %d", t.Width, t.Decisions, t.Conflicts)
	}
	if t.Decisions > 0 {
		return fmt.Sprintf(", decisions %d", t.Decisions)
	}
	return ""
}
