package detail

import (
	"math/big"

	"github.com/cfsat/cfsat/formula"
)

// Feature is a node of a feature tree.
type Feature struct {
	Name       string
	Var        formula.Var // of the document's formula
	Parent     *Feature    // nil for a root
	Children   []*Feature  // in the file's order
	Group      *Group      // nil if it is simply mandatory or optional
	Mandatory  bool        // it is a root, or is declared to come with its parent
	Abstract   bool
	IsValue    bool // its parent is an Integer, whose value it helps to spell
	Attributes []Attribute
}

// Group is some children of a feature, of which a product with that feature has
// from Least to Most. An alternative group has 1 and 1, and an or group 1 and all.
type Group struct {
	Members     []*Feature
	Least, Most int // Most is at most the number of members
}

// These signs stand between an Integer's name and a number, in the names of the features that spell its value.
const (
	ValueSign = "="  // one of several alternatives
	BaseSign  = ">=" // what the digits are added to
	DigitSign = "+"  // a binary digit
)

// Attribute is a named constant of a feature. A nested one has a dotted name.
type Attribute struct {
	Name, Value string
	Number      *big.Rat // nil if the value is no number
}

// Attribute returns the attribute with that name, if the feature has it.
func (f *Feature) Attribute(name string) (Attribute, bool) {
	for _, attribute := range f.Attributes {
		if attribute.Name == name {
			return attribute, true
		}
	}
	return Attribute{}, false
}

// Concrete returns the variables that are no abstract features, out of that many in all.
// A feature that several models share is concrete if one of them says so.
func (d *Document) Concrete(variables int) []formula.Var {
	abstract := make([]bool, variables)
	for _, f := range d.Features {
		abstract[f.Var] = true
	}
	for _, f := range d.Features {
		abstract[f.Var] = abstract[f.Var] && f.Abstract
	}
	var concrete []formula.Var
	for v := range formula.Var(variables) {
		if !abstract[v] {
			concrete = append(concrete, v)
		}
	}
	return concrete
}
