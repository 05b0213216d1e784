package sxfm

import (
	"slices"
	"strings"

	"github.com/cfsat/cfsat/parser/internal/syntax"
)

// parents returns the line that each line stands below, and 0 for the first. SPLOT and
// FeatureIDE go by tabs alone. A tree that they cannot read for lack of tabs is read as it looks.
func (r *reader) parents(lines []line) ([]int, error) {
	tabs, widths := make([]int, len(lines)), make([]int, len(lines))
	for i := 1; i < len(lines); i++ {
		indentation, _, _ := strings.Cut(lines[i].whole, lines[i].text)
		tabs[i], widths[i] = strings.Count(indentation, "\t"), syntax.Indentation(indentation)-syntax.Indentation(lines[0].whole)
	}
	byWidth, uneven := nearestShallower(widths)
	if slices.Contains(tabs[1:], 0) {
		if i := slices.IndexFunc(widths[1:], func(width int) bool { return width <= 0 }); i >= 0 {
			return nil, notOneRoot(lines[i+1])
		}
		if uneven > 0 {
			return nil, lines[uneven].Errorf("this line's indentation matches that of no line that it could follow; a tab counts as up to 8 spaces")
		}
		return byWidth, nil
	}
	byTabs, _ := nearestShallower(tabs)
	if i := firstDifference(byTabs, byWidth); i > 0 {
		r.WarnOnce(lines[i].Place, "only tabs indent in SXFM, so this line stands below %q, although spaces make it look otherwise", lines[byTabs[i]].text)
	}
	if bySPLOT := parentsInSPLOT(lines); bySPLOT != nil {
		if i := firstDifference(byTabs, bySPLOT); i > 0 {
			r.WarnOnce(lines[i].Place, "this line stands below %q, as in FeatureIDE, but SPLOT puts it below %q; use one tab for each level, and no other tabs",
				lines[byTabs[i]].text, lines[bySPLOT[i]].text)
		}
	}
	return byTabs, nil
}

// nearestShallower returns the parent of each line, and the first line that returns to a level that never was, or 0.
func nearestShallower(levels []int) (parents []int, uneven int) {
	parents = make([]int, len(levels))
	for i := 1; i < len(levels); i++ {
		parent, sibling := i-1, i
		for parent > 0 && levels[parent] >= levels[i] {
			parent, sibling = parents[parent], parent
		}
		if parents[i] = parent; uneven == 0 && levels[sibling] != levels[i] {
			uneven = i
		}
	}
	return parents, uneven
}

// parentsInSPLOT takes all the tabs of a line for its depth, wherever they stand. It returns nil if SPLOT finds no root.
func parentsInSPLOT(lines []line) []int {
	if strings.Contains(lines[0].whole, "\t") {
		return nil
	}
	parents, path := make([]int, len(lines)), []int{0}
	for i := 1; i < len(lines); i++ {
		path = path[:min(len(path), strings.Count(lines[i].whole, "\t"))]
		parents[i], path = path[len(path)-1], append(path, i)
	}
	return parents
}

func firstDifference(a, b []int) int {
	for i := range a {
		if a[i] != b[i] {
			return i
		}
	}
	return -1
}
