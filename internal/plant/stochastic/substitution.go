package stochastic

import (
	"fmt"
	"slices"
)

// Versions makes changed copies of expressions. Equal changes give the very same copy, so
// that it is drawn once, and a change of nothing gives the original. The zero value is ready to use.
type Versions struct{ made map[version]*Expr }

type version struct {
	of        *Expr
	arguments string
}

// Substitution replaces parts of expressions.
type Substitution struct {
	versions *Versions
	replace  func(part *Expr) *Expr
	done     map[*Expr]*Expr
}

// Substitution returns one that asks replace about each part. That returns nil for a part that stays.
func (v *Versions) Substitution(replace func(part *Expr) *Expr) *Substitution {
	if v.made == nil {
		v.made = map[version]*Expr{}
	}
	return &Substitution{v, replace, map[*Expr]*Expr{}}
}

// Work returns how many parts the substitution has looked at.
func (s *Substitution) Work() int { return len(s.done) }

// Of returns e with its parts replaced.
func (s *Substitution) Of(e *Expr) *Expr {
	if s.done[e] == nil {
		s.done[e] = s.versions.canonical(e, s.changed(e))
	}
	return s.done[e]
}

func (s *Substitution) changed(e *Expr) *Expr {
	if replacement := s.replace(e); replacement != nil {
		return replacement
	}
	arguments := make([]*Expr, len(e.arguments))
	for i, argument := range e.arguments {
		arguments[i] = s.Of(argument)
	}
	if slices.Equal(arguments, e.arguments) {
		return e
	}
	key := version{of: e}
	for _, argument := range arguments {
		key.arguments += fmt.Sprintf("%p", argument)
	}
	if s.versions.made[key] == nil {
		s.versions.made[key] = Apply(e.at, e.tag, arguments...)
	}
	return s.versions.made[key]
}

// canonical returns one expression for all versions of the original that are the same number.
func (v *Versions) canonical(original, changed *Expr) *Expr {
	if changed == original || changed.Varies != 0 || changed.Value == nil {
		return changed
	}
	if original.Varies == 0 && original.Value != nil && original.Value.Cmp(changed.Value) == 0 {
		return original
	}
	key := version{arguments: changed.Value.String()}
	if v.made[key] == nil {
		v.made[key] = changed
	}
	return v.made[key]
}
