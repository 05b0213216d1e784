// Package openpsa reads fault trees in the Open-PSA Model Exchange Format.
//
// Only what the asked gates depend on has to make sense. So a fault in a definition
// is kept with it, and reported when the definition turns out to be needed.
package openpsa

import (
	"errors"
	"fmt"

	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/xmltree"
)

type element = xmltree.Element

// Detect reports whether a file is XML.
func Detect(file *source.File) bool {
	head := reading.Opening(file)
	return len(head) > 1 && head[0] == '<' && head[1] != '-' && head[1] != '='
}

// Read returns the top gates of the one model that the files form.
func Read(files []*source.File, options reading.Options) (*reading.Result, error) {
	result, err := read(files, options)
	if f, ok := errors.AsType[*fault](err); ok {
		return nil, f.located()
	}
	return result, err
}

func read(files []*source.File, options reading.Options) (*reading.Result, error) {
	m := newModel()
	roots, err := load(files, &m.warnings)
	if err != nil {
		return nil, err
	}
	if err := m.join(roots); err != nil {
		return nil, err
	}
	if len(m.eventTrees) > 0 && options.Signal == "" {
		m.warn(m.eventTrees[0], "the event tree %q is left out: this answer is about the top gates of the fault trees alone", m.eventTrees[0].Attribute("name"))
	}
	if err := m.declareMembers(); err != nil {
		return nil, err
	}
	m.readFormulas()
	outputs, err := m.outputs(files[0], options.Signal)
	if err != nil {
		return nil, err
	}
	values, err := newEvaluator(m, options.MissionTime)
	if err != nil {
		return nil, &source.Error{File: files[0].Name, Cause: err.Error()}
	}
	result, err := (&linker{model: m, values: values}).link(files[0], outputs)
	if err != nil {
		return nil, err
	}
	result.Warnings = m.kept
	return result, nil
}

// fault is an error that may never be shown. Finding its line takes a pass over the file.
type fault struct {
	at    source.Place
	cause string
}

func faultAt(e *element, format string, args ...any) *fault {
	return &fault{e.Place, fmt.Sprintf(format, args...)}
}

func (f *fault) located() *source.Error { return f.at.Errorf("%s", f.cause) }

func (f *fault) Error() string { return f.cause }

func unsupported(e *element) error {
	return faultAt(e, "<%s> is not supported here, and leaving it out could change the answer", source.Clip(e.Tag))
}

// warnings keeps the first few.
type warnings struct{ kept []*source.Error }

func (w *warnings) warn(e *element, format string, args ...any) {
	const most = 20
	if len(w.kept) < most {
		w.kept = append(w.kept, e.Errorf(format, args...))
	} else if len(w.kept) == most {
		w.kept = append(w.kept, &source.Error{File: e.File.Name, Cause: "there are more warnings, which are not shown"})
	}
}
