package query

import (
	"errors"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/configuration"
	"github.com/cfsat/cfsat/internal/source"
)

// listKind is what a request's lists are for.
type listKind struct {
	read   func(resolver, string) ([]formula.Lit, error)
	ofFile func(*configuration.Saved) string
}

var (
	assuming   = listKind{resolver.assumption, func(s *configuration.Saved) string { return s.Literals }}
	projecting = listKind{resolver.variables, func(s *configuration.Saved) string { return s.Names }}
)

// lists returns the literals of lists as users type them, and of files that hold such lists or saved configurations.
func (in *Input) lists(names resolver, kind listKind, typed []string, files []*source.File) (all []formula.Lit, err error) {
	for _, list := range typed {
		literals, err := kind.read(names, list)
		if err != nil {
			return nil, err
		}
		all = append(all, literals...)
	}
	for _, file := range files {
		literals, err := in.listOf(file, names, kind)
		if err != nil {
			return nil, err
		}
		all = append(all, literals...)
	}
	return all, nil
}

func (in *Input) listOf(file *source.File, names resolver, kind listKind) ([]formula.Lit, error) {
	saved, err := configuration.Read(file, names.vars)
	if err != nil {
		return nil, err
	}
	for _, warning := range saved.Warnings {
		if in.Options.Strict {
			return nil, warning
		}
		in.Options.Warnf("%v", warning)
	}
	if strings.HasPrefix(strings.TrimSpace(file.Text), "<") || configuration.IsKconfig(file) {
		names.numbersFirst = false // another tool knows nothing of our numbers
	}
	literals, err := kind.read(names, kind.ofFile(saved))
	if fault, ok := errors.AsType[*FieldError](err); ok {
		return nil, &source.Error{File: file.Name, Cause: fault.Cause}
	}
	return literals, err
}
