package features

import (
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
)

// Outline follows a tree that is written by indentation. The zero value is before its first line.
type Outline struct{ open []Line }

// Line is a line of an outline: a group if that is set, and otherwise a feature or a heading.
type Line struct {
	Feature     formula.Ref
	Group       *Group
	indentation int
}

// Enter begins a line. It returns how many lines it stands below, and the nearest of those.
// The caller says what the line is through Last.
func (o *Outline) Enter(indentation int, at source.Place) (depth int, above Line, err error) {
	depth = len(o.open)
	for depth > 0 && o.open[depth-1].indentation >= indentation {
		depth--
	}
	if depth < len(o.open) && o.open[depth].indentation != indentation {
		return 0, above, at.Errorf("this line's indentation matches that of no line that it could follow; a tab counts as up to 8 spaces")
	}
	if depth > 0 {
		above = o.open[depth-1]
	}
	o.open = append(o.open[:depth], Line{indentation: indentation})
	return depth, above, nil
}

// Last returns the line that was entered last.
func (o *Outline) Last() *Line { return &o.open[len(o.open)-1] }
