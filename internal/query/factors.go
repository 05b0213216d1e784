package query

import (
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/plant/eventtree"
)

// IsFactor reports whether v is no event, but stands for the frequency or the collected expressions of a sequence.
func (in *Input) IsFactor(v formula.Var) bool {
	if in.Doc == nil {
		return eventtree.LooksLikeFactor(in.vars(), v)
	}
	model := in.Doc.Detail.FaultTree
	return model != nil && model.Factors[in.vars().Name(v)]
}
