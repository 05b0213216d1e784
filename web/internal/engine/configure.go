package engine

import (
	"context"

	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/ask"
	"github.com/cfsat/cfsat/internal/query/productline"
)

// feature is a node of the configurator's tree. A variable that is no feature is a root without children.
type feature struct {
	Name       string  `json:"name"`
	Shown      bool    `json:"shown"`
	Mandatory  bool    `json:"mandatory,omitempty"`
	Abstract   bool    `json:"abstract,omitempty"`
	Attributes string  `json:"attributes,omitempty"`
	Groups     []group `json:"groups,omitempty"`
}

// group is children of a feature, by their places in the list of all. Without bounds, each is mandatory or optional.
type group struct {
	Members []int   `json:"members"`
	Bounds  *[2]int `json:"bounds,omitempty"`
}

type featureTree struct {
	Features []feature `json:"features"`
	Roots    []int     `json:"roots"`
}

func (s *Session) features() (featureTree, error) {
	in, err := s.open()
	if err != nil {
		return featureTree{}, err
	}
	q, err := s.weighed(in)
	if err != nil {
		return featureTree{}, err
	}
	tree, vars, declared := featureTree{Features: []feature{}, Roots: []int{}}, q.Vars(), featuresOf(in)
	places, inTree := make(map[*detail.Feature]int, len(declared)), make([]bool, vars.Len())
	for i, f := range declared {
		if places[f], inTree[f.Var] = i, true; f.Parent == nil {
			tree.Roots = append(tree.Roots, i)
		}
	}
	for _, f := range declared {
		tree.Features = append(tree.Features, feature{vars.Name(f.Var), vars.IsShown(f.Var), f.Mandatory, f.Abstract, attributesOf(f), groupsOf(f, places)})
	}
	for _, v := range vars.Shown() {
		if !inTree[v] {
			tree.Roots = append(tree.Roots, len(tree.Features))
			tree.Features = append(tree.Features, feature{Name: vars.Name(v), Shown: true})
		}
	}
	return tree, nil
}

func featuresOf(in *query.Input) []*detail.Feature {
	if in.Doc == nil {
		return nil
	}
	return in.Doc.Detail.Features
}

func attributesOf(f *detail.Feature) (text string) {
	for _, a := range f.Attributes {
		if a.Number != nil {
			if text != "" {
				text += ", "
			}
			text += a.Name + " " + a.Value
		}
	}
	return text
}

// groupsOf keeps the order of the file, with each group where its first member is.
func groupsOf(parent *detail.Feature, places map[*detail.Feature]int) (groups []group) {
	for _, child := range parent.Children {
		switch g, last := child.Group, len(groups)-1; {
		case g == nil && last >= 0 && groups[last].Bounds == nil:
			groups[last].Members = append(groups[last].Members, places[child])
		case g == nil:
			groups = append(groups, group{Members: []int{places[child]}})
		case g.Members[0] == child:
			members := make([]int, len(g.Members))
			for i, member := range g.Members {
				members[i] = places[member]
			}
			groups = append(groups, group{members, &[2]int{g.Least, g.Most}})
		}
	}
	return groups
}

// forced is the variables that have one value in all models, if there are any.
type forced struct {
	Satisfiable bool     `json:"satisfiable"`
	Always      []string `json:"always"`
	Never       []string `json:"never"`
}

// askForced takes the solver and no count, so it also answers for models that are too hard to count.
func askForced(c *ask.Call) ask.Responder {
	c.NeedDetail(productline.WithConstraints)
	c.TakeAssumptions()
	return respond(func(ctx context.Context, q query.Question) (forced, error) {
		literals, satisfiable, err := productline.Forced(ctx, q)
		f := forced{satisfiable, []string{}, []string{}}
		for _, l := range literals {
			if name := q.Vars().Name(l.Var()); l.Negated() {
				f.Never = append(f.Never, name)
			} else {
				f.Always = append(f.Always, name)
			}
		}
		return f, err
	})
}
