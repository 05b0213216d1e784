package featureide

import (
	"strings"

	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/text/decimal"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/parser/internal/xmltree"
)

// describe notes what an element says of its feature. An attribute without a value only declares its type.
func describe(feature *detail.Feature, e *xmltree.Element) {
	feature.Abstract = e.Attribute("abstract") == "true"
	for _, child := range e.Children {
		if value := child.Attribute("value"); child.Tag == "attribute" && value != "" {
			attribute := detail.Attribute{Name: child.Attribute("name"), Value: value}
			if child.Attribute("type") != "string" {
				attribute.Number, _ = decimal.Parse(value)
			}
			feature.Attributes = append(feature.Attributes, attribute)
		}
	}
}

// writeRule spells a rule that has been read, in the signs of the text language.
func (r reader) writeRule(w *strings.Builder, e *xmltree.Element, isOperand bool) {
	opening, sign, closing := "", map[string]string{"imp": " => ", "eq": " <=> ", "conj": " & ", "disj": " | ", "atmost1": " + "}[e.Tag], ""
	switch e.Tag {
	case "var":
		w.WriteString(spell.InFormula(r.name(e.Text)))
		return
	case "not":
		opening = "!"
	case "atmost1":
		closing = " <= 1"
	}
	if isOperand && sign != "" {
		opening, closing = "(", closing+")"
	}
	w.WriteString(opening)
	for i, child := range e.Children {
		if i > 0 {
			w.WriteString(sign)
		}
		r.writeRule(w, child, child.Tag != e.Tag || e.Tag != "conj" && e.Tag != "disj")
	}
	w.WriteString(closing)
}
