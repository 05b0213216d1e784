package sxfm

import (
	"slices"
	"strings"
	"unicode"

	"github.com/cfsat/cfsat/formula"
)

// ids has the features that a word in a constraint may stand for, in the order of the tree.
type ids struct {
	inSPLOT map[string][]formula.Ref
	others  map[string][]formula.Ref // spellings that SPLOT does not know
}

// add notes a feature's ids. SPLOT takes the first brackets of a line, or else the name
// with _ for each space. FeatureIDE drops the spaces, and writes _ for other signs.
func (t ids) add(n *node) {
	own := n.id
	first, hasID := firstInside(n.rest, "(", ")")
	if !hasID {
		name, _, _ := strings.Cut(n.name, "[")
		own, first = n.name, strings.ReplaceAll(strings.TrimSpace(name), " ", "_")
	}
	inFeatureIDE := strings.Map(func(r rune) rune {
		switch {
		case r == ' ':
			return -1
		case unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(":[],*", r):
			return r
		}
		return '_'
	}, own)
	others := []string{strings.Join(strings.Fields(own), " "), inFeatureIDE}
	if len(t.inSPLOT[first]) == 1 {
		others = append(others, "_"+first) // as SPLOT renames the second of an id
	}
	t.inSPLOT[first] = append(t.inSPLOT[first], n.feature)
	for _, id := range slices.Compact(others) {
		t.others[id] = append(t.others[id], n.feature)
	}
}

func (t ids) find(id string) []formula.Ref {
	if found := t.inSPLOT[id]; found != nil {
		return found
	}
	return t.others[id]
}
