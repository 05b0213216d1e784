package engine

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/counting"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/testgen"
)

const (
	maxEditable  = 1 << 19
	maxGenerated = 1_000_000
	maxWarnings  = 20
)

// recipe describes a formula to generate.
type recipe struct {
	Length    int           `json:"length"`
	Vars      int           `json:"vars"`
	Shape     testgen.Shape `json:"shape"`
	Crossings int           `json:"crossings"`
	Seed      uint64        `json:"seed"`
}

func (r recipe) text() (string, error) {
	if r.Length > maxGenerated {
		return "", fmt.Errorf("the page generates at most %d occurrences", maxGenerated)
	}
	f, err := testgen.Generate(testgen.Options{Length: r.Length, Vars: r.Vars, Shape: r.Shape, Crossings: r.Crossings, Seed: r.Seed})
	if err != nil {
		return "", err
	}
	return written(f.WriteText)
}

// text returns the only file unpacked and decoded, or nil if an editor could not hold it.
func (s *Session) text() (*string, error) {
	if len(s.Files) != 1 {
		return nil, nil
	}
	file, err := s.Files[0].decode()
	if err != nil || len(file.Text) > maxEditable || isBinary(file) {
		return nil, err
	}
	return &file.Text, nil
}

// isBinary knows AIGER by its header, as its bytes may all happen to be printable.
func isBinary(file *source.File) bool {
	return strings.HasPrefix(file.Raw, "aig ") ||
		strings.ContainsFunc(file.Text, func(r rune) bool { return unicode.IsControl(r) && !unicode.IsSpace(r) })
}

func (s *Session) open() (*query.Input, error) {
	if s.opened != nil {
		return s.opened, nil
	}
	files := make([]*source.File, len(s.Files))
	var err error
	for i, file := range s.Files {
		if files[i], err = file.decode(); err != nil {
			return nil, err
		}
	}
	in, err := query.Open(files, query.Options{Limits: query.Limits{Memory: Memory, Threads: 1}, Listener: s.listener(), Undecided: true})
	if err == nil {
		err = in.RequireTopGates()
	}
	if err != nil {
		return nil, err
	}
	s.opened = in
	return in, nil
}

func (s *Session) listener() query.Listener {
	return query.Listener{
		Progress: s.Progress,
		Warning:  func(message string) { s.warnings = append(s.warnings, message) },
		Part: func(part plan.Part) {
			if !slices.Contains(s.paths, part.Path) {
				s.paths = append(s.paths, part.Path)
			}
		},
	}
}

func (s *Session) output(number int) (*query.Input, error) {
	in, err := s.open()
	if err != nil {
		return nil, err
	}
	output, err := query.OutputOf(in, number)
	if err != nil || output == in && !hasEventTrees(in) {
		return output, err
	}
	narrowed := *output // so that a request which reads the files again gets only this output
	narrowed.Files, narrowed.Options.Signal = in.Files, in.Doc.Outputs[number].Name
	return &narrowed, nil
}

// weighed returns an input under the session's weights.
func (s *Session) weighed(in *query.Input) (q query.Question, err error) {
	var r query.Request
	if s.Weights != nil {
		if r.Weights, err = s.Weights.decode(); err != nil {
			return q, err
		}
	}
	return in.Ask(r)
}

// questions returns one for each output, under the session's weights.
func (s *Session) questions() ([]query.Question, error) {
	in, err := s.open()
	if err != nil {
		return nil, err
	}
	s.warnings = nil // the readers' own are kept by the input, with their places
	q, err := s.weighed(in)
	if err != nil {
		return nil, err
	}
	q = q.AllowingComplex()
	return q.Outputs(), q.Lacking
}

type summary struct {
	Format     string   `json:"format"`
	Variables  int      `json:"variables"`
	Shown      int      `json:"shown"`
	Features   int      `json:"features"`
	EventTrees bool     `json:"event_trees"`
	Outputs    []string `json:"outputs"`
	Conjecture bool     `json:"conjecture"`
	Warnings   []fault  `json:"warnings"`
}

func (s *Session) read() (summary, error) {
	if _, err := s.questions(); err != nil {
		return summary{}, err
	}
	c := query.ContentsOf(s.opened)
	warnings := []fault{}
	for _, warning := range c.Warnings[:min(len(c.Warnings), maxWarnings)] {
		warnings = append(warnings, faultOf(warning))
	}
	if left := len(c.Warnings) - maxWarnings; left > 0 {
		warnings = append(warnings, fault{Message: fmt.Sprintf("and %d more warnings", left)})
	}
	if hasEventTrees(s.opened) {
		warnings = append(warnings, fault{Message: "the result is of the top gates alone; the Tree view has the sequences of the event trees"})
	}
	for _, warning := range s.warnings {
		warnings = append(warnings, fault{Message: warning})
	}
	return summary{c.Format, c.Vars.Len(), len(c.Vars.Shown()), len(featuresOf(s.opened)), hasEventTrees(s.opened),
		append([]string{}, c.Outputs...), c.Conjecture, warnings}, nil
}

type counts struct {
	Totals []counting.TotalJSON `json:"totals"` // by output
	Paths  []plan.Path          `json:"paths"`
}

func (s *Session) count(ctx context.Context) (counts, error) {
	questions, err := s.questions()
	if err != nil {
		return counts{}, err
	}
	s.paths = []plan.Path{}
	totals, err := counting.Count(ctx, questions, false)
	if err != nil {
		return counts{}, err
	}
	c := counts{Paths: s.paths}
	for _, total := range totals {
		c.Totals = append(c.Totals, total.JSON(false))
	}
	return c, nil
}
