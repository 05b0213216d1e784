package query

import (
	"math/big"
	"slices"

	"github.com/cfsat/cfsat/formula"
)

// IsFactor reports whether v is no event, but stands for the frequency or the collected expressions of a sequence.
func (in *Input) IsFactor(v formula.Var) bool {
	if in.Doc == nil {
		return slices.Contains(in.notes().Factors, v)
	}
	model := in.Doc.Detail.FaultTree
	return model != nil && model.Factors[in.vars().Name(v)]
}

func (in *Input) factors(vars *formula.Vars) (all []formula.Var) {
	for v := range formula.Var(vars.Len()) {
		if in.IsFactor(v) {
			all = append(all, v)
		}
	}
	return all
}

// keepFactors undoes what a request has done to factors by taking them for events.
// They stay shown, and weigh 1 if false, or else the total would be no sum of the sequences.
func (in *Input) keepFactors(vars *formula.Vars) *formula.Vars {
	factors := in.factors(vars)
	if len(factors) == 0 {
		return vars
	}
	if vars.Projected() {
		vars = vars.Project(append(vars.Shown(), factors...)...)
	}
	if !vars.Weighted() {
		return vars
	}
	weights := vars.Weights()
	for _, v := range factors {
		if weights[v.Lit(true)] != nil {
			weights[v.Lit(false)] = big.NewRat(1, 1)
		}
	}
	return vars.WithWeights(weights)
}
