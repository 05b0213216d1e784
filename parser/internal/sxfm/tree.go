package sxfm

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/features"
	"github.com/cfsat/cfsat/parser/internal/reading"
)

// The kinds of line in a tree, by the letter after the colon.
const (
	root      = 'r'
	mandatory = 'm'
	optional  = 'o'
	group     = 'g'
	member    = ' '
)

// node is a line of the tree, as in ":m Name (id)" or ":g (id) [1,*]".
type node struct {
	line
	kind     rune
	name, id string // the id is "" if it goes by its name
	rest     string // all after the kind
	feature  formula.Ref
	group    *features.Group
}

func (l line) node(inGroup bool) (node, error) {
	n := node{line: l, kind: member}
	rest, hasColon := strings.CutPrefix(l.text, ":")
	if rest != "" && rest[0] > ' ' && rest[0] != '(' {
		// SPLOT needs no space after the letter, and FeatureIDE none before a member's name.
		kind, standsAlone := unicode.ToLower(rune(rest[0])), len(rest) == 1 || strings.ContainsAny(rest[1:2], " \t([")
		if standsAlone || !inGroup {
			n.kind, rest = kind, rest[1:]
		}
	}
	if !hasColon || !slices.Contains([]rune{root, mandatory, optional, group, member}, n.kind) {
		return n, l.Errorf("a line of the tree begins with :r, :m, :o, :g or : and a space, not %q", source.Clip(strings.Fields(l.text)[0]))
	}
	n.rest = strings.TrimSpace(rest)
	n.name = n.rest
	if open := strings.LastIndexByte(n.rest, '('); open >= 0 {
		if id, closed := firstInside(n.rest[open:], "(", ")"); closed {
			n.name, n.id = cmp.Or(strings.TrimSpace(n.rest[:open]), id), id
		}
	}
	return n, nil
}

// firstInside returns what stands between the first pair of brackets.
func firstInside(text, open, closing string) (string, bool) {
	_, after, _ := strings.Cut(text, open)
	inside, _, closed := strings.Cut(after, closing)
	return strings.TrimSpace(inside), closed
}

// bounds returns the two sides of a line's last square brackets.
func (n *node) bounds(separator string) (least, most string) {
	inside, _ := firstInside(n.rest[max(0, strings.LastIndexByte(n.rest, '[')):], "[", "]")
	least, most, _ = strings.Cut(inside, separator)
	if most = strings.TrimSpace(most); most == "-1" {
		most = "*"
	}
	return strings.TrimSpace(least), most
}

func (r *reader) readTree(lines []line) error {
	parents, err := r.parents(lines)
	if err != nil {
		return err
	}
	nodes, uses := make([]node, len(lines)), map[string]int{}
	for i, l := range lines {
		if nodes[i], err = l.node(i > 0 && nodes[parents[i]].kind == group); err != nil {
			return err
		}
		if i == 0 && nodes[i].kind != group { // SPLOT takes the first feature for the root, whatever its mark
			nodes[i].kind = root
		}
		if (nodes[i].kind == root) != (i == 0) {
			return notOneRoot(l)
		}
		if nodes[i].kind != group {
			uses[nodes[i].name]++
		}
	}
	for i := range nodes {
		if n, above := &nodes[i], &nodes[parents[i]]; n.kind == group {
			err = r.addGroup(n, above, i+1 == len(nodes) || parents[i+1] != i)
		} else {
			err = r.addFeature(n, r.groupOf(n, above), uses[n.name] > 1)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func notOneRoot(l line) error {
	return l.Errorf("a model has one root, :r, which comes first, and all else is indented below it")
}

func (r *reader) addGroup(n, above *node, isEmpty bool) error {
	if above.kind == group {
		return n.Errorf("a group stands below a feature, not below another group")
	}
	if isEmpty {
		r.WarnOnce(n.Place, "this group has no feature indented below it, so it is left out, as in FeatureIDE")
	}
	least, most := n.bounds(",")
	bounds, err := features.ParseBounds(least, most, n.Place)
	n.group = r.Group(above.feature, bounds, n.Place)
	return err
}

func (r *reader) groupOf(n, above *node) *features.Group {
	switch {
	case n.kind == root:
		return r.Top(n.Place)
	case above.kind == group:
		if n.kind != member {
			r.WarnOnce(n.Place, "below a group, :%c has no effect: this feature is one of the group's members", n.kind)
		}
		return above.group
	case n.kind == optional:
		return r.Group(above.feature, features.Optional, n.Place)
	case n.kind == member:
		r.WarnOnce(n.Place, "this member has no group :g above it, so it is a mandatory feature, as in FeatureIDE")
	}
	return r.Group(above.feature, features.Mandatory, n.Place)
}

// addFeature tells features of one name apart by their ids, or else by numbers.
func (r *reader) addFeature(n *node, g *features.Group, sharesName bool) (err error) {
	for _, separator := range []string{",", ".."} {
		if least, most := n.bounds(separator); reading.IsDigits(least) && (reading.IsDigits(most) || most == "*") && strings.HasSuffix(n.rest, "]") {
			r.WarnOnce(n.Place, "SXFM has no feature cardinalities, so these bounds have no effect, as in SPLOT and FeatureIDE")
		}
	}
	base := cmp.Or(n.name, "_id_")
	if sharesName && n.id != "" && n.id != n.name {
		base += "(" + n.id + ")"
	}
	name := base
	for r.Has(name) {
		r.repeats[base]++
		name = fmt.Sprintf("%s(%d)", base, 1+r.repeats[base])
	}
	n.feature, err = r.Add(name, g, n.Place)
	r.ids.add(n)
	return err
}
