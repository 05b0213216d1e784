package uvl

import "github.com/cfsat/cfsat/internal/source"

// outline follows a tree that is written by indentation. The zero value is before its first line.
type outline struct{ open []entry }

// entry is a line of an outline: a group or a feature if one is set, and otherwise a heading.
type entry struct {
	feature     *feature
	group       *group
	indentation int
}

// enter begins a line. It returns how many lines it stands below, and the nearest of those.
// The caller says what the line is through last.
func (o *outline) enter(indentation int, at source.Place) (depth int, above entry, err error) {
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
	o.open = append(o.open[:depth], entry{indentation: indentation})
	return depth, above, nil
}

func (o *outline) last() *entry { return &o.open[len(o.open)-1] }
