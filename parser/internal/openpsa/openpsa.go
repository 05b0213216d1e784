// Package openpsa reads fault trees and event trees in the Open-PSA Model Exchange Format.
//
// Only what the asked gates depend on has to make sense. So a fault in a definition
// is kept with it, and reported when the definition turns out to be needed.
package openpsa

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cfsat/cfsat/internal/plant/stochastic"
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

// Read returns the top gates of the one model that the files form, or what the options ask for.
func Read(files []*source.File, options reading.Options) (*reading.Result, error) {
	result, err := read(files, options)
	if f, ok := errors.AsType[*fault](err); ok {
		return nil, f.Located()
	}
	return result, err
}

func read(files []*source.File, options reading.Options) (*reading.Result, error) {
	m, err := readModel(files)
	if err != nil {
		return nil, err
	}
	if err := m.setHouseEvents(options.FaultTree.Set); err != nil {
		return nil, err
	}
	values, err := newEvaluator(m, options.MissionTime)
	if err != nil {
		return nil, m.errorf("%v", err)
	}
	l := &linker{model: m, values: values}
	var result *reading.Result
	switch {
	case options.FaultTree.Sequences:
		result, err = l.linkSequences(options.Signal)
	case m.isSequence(options.Signal):
		result, err = l.linkSequence(options.Signal)
	case options.Signal != "":
		result, err = l.linkSignal(options.Signal)
	default:
		result, err = l.linkTopGates(options.FaultTree.Undecided)
	}
	if err != nil {
		return nil, err
	}
	result.Warnings, result.FaultTree.Set = slices.Concat(m.kept, result.Warnings), options.FaultTree.Set
	return result, nil
}

func readModel(files []*source.File) (*model, error) {
	m := newModel()
	roots, err := load(files, m)
	if err != nil {
		return nil, err
	}
	if err := m.join(roots); err != nil {
		return nil, err
	}
	if err := m.declareMembers(); err != nil {
		return nil, err
	}
	m.readFormulas()
	return m, nil
}

type fault = stochastic.Fault

func faultAt(e *element, format string, args ...any) *fault {
	return &fault{At: e.Place, Cause: fmt.Sprintf(format, args...)}
}

func unsupported(e *element) *fault {
	return faultAt(e, "<%s> is not supported here, and leaving it out could change the answer", source.Clip(e.Tag))
}

// errorf reports a fault of the whole model.
func (m *model) errorf(format string, args ...any) error {
	return &source.Error{File: m.files[0].Name, Cause: fmt.Sprintf(format, args...)}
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
