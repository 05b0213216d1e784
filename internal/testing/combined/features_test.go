package combined

import (
	"fmt"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

var featureFormats = []format{{"uvl", drawUVL}, {"featureide", drawFeatureIDE}}

const mostFeatures = 11

// group is a kind of group of features, by its name in UVL.
type group struct {
	name        string
	least, most int
}

var groups = []group{
	{"optional", 0, mostFeatures}, {"mandatory", 0, mostFeatures}, {"alternative", 1, 1}, {"or", 1, mostFeatures},
	{"[0..1]", 0, 1}, {"[2..3]", 2, 3},
}

// relate notes a relation of the tree, on the line that was printed last.
func (in *input) relate(t term) {
	in.require(t)
	in.constraints[len(in.constraints)-1].ofTree = true
}

// addFeature prints a feature's line by a format that takes its name.
func (in *input) addFeature(line string, parent int, mandatory bool) int {
	v := len(in.names)
	in.names, in.features = append(in.names, fmt.Sprint("x", v+1)), append(in.features, feature{parent, mandatory})
	in.printf(line, in.names[v])
	switch {
	case parent < 0:
		in.relate(variable(v))
	case mandatory:
		in.relate(equal(variable(v), variable(parent)))
	default:
		in.relate(implies(variable(v), variable(parent)))
	}
	return v
}

// addGroup draws the members of the group whose line was printed last.
func (in *input) addGroup(roll oracle.Dice, g group, parent int, addMember func() int) {
	line, members := strings.Count(in.files[0].text, "\n"), []term{variable(addMember())}
	for roll(3) > 0 && len(in.names) < mostFeatures {
		members = append(members, variable(addMember()))
	}
	if g.least > 0 {
		in.constraints = append(in.constraints, constraint{implies(variable(parent), between(g.least, mostFeatures, members...)), line, true})
	}
	if g.most < len(members) {
		in.constraints = append(in.constraints, constraint{between(0, g.most, members...), line, true})
	}
}

// drawCrossTree returns constraints as feature models have them, mostly "requires" and "excludes".
func (in *input) drawCrossTree(roll oracle.Dice) (rules []term) {
	for n := len(in.names); roll(4) > 0; {
		if oneIn(roll, 4) {
			rules = append(rules, drawTerm(roll, n, 2).basic(false))
		} else {
			rules = append(rules, implies(variable(roll(n)), literal(roll.Literal(n))))
		}
	}
	return rules
}

func drawUVL(roll oracle.Dice) *input {
	in := newInput("model.uvl", 0)
	in.numbered, in.lined = true, true
	var add func(indent string, parent int, mandatory bool) int
	add = func(indent string, parent int, mandatory bool) int {
		v := in.addFeature(indent+"%s", parent, mandatory)
		for roll(2+6/len(indent)/len(indent)) > 0 && len(in.names) < mostFeatures {
			g := pick(roll, groups)
			in.printf("%s %s", indent, g.name)
			in.addGroup(roll, g, v, func() int { return add(indent+"  ", v, g.name == "mandatory") })
		}
		return v
	}
	in.printf("features")
	add(" ", -1, true)
	for i, rule := range in.drawCrossTree(roll) {
		if i == 0 {
			in.printf("constraints")
		}
		in.printf(" %s", in.infix(syntax{not: "!", and: " & ", or: " | "}, rule))
		in.require(rule)
	}
	return in
}

func drawFeatureIDE(roll oracle.Dice) *input {
	in := newInput("model.xml", 0)
	in.numbered, in.lined = true, true
	var add func(parent int, mandatory bool) int
	add = func(parent int, mandatory bool) int {
		attributes := fmt.Sprintf(`name="%%s" mandatory="%t"`, mandatory)
		if (parent >= 0 && !oneIn(roll, 3)) || len(in.names) >= mostFeatures-1 {
			return in.addFeature("<feature "+attributes+"/>", parent, mandatory)
		}
		g := pick(roll, []group{{"and", 0, mostFeatures}, {"alt", 1, 1}, {"or", 1, mostFeatures}})
		v := in.addFeature("<"+g.name+" "+attributes+">", parent, mandatory)
		in.addGroup(roll, g, v, func() int { return add(v, g.name == "and" && oneIn(roll, 3)) })
		in.printf("</%s>", g.name)
		return v
	}
	in.printf("<featureModel><struct>")
	add(-1, true)
	in.printf("</struct><constraints>")
	for _, rule := range in.drawCrossTree(roll) {
		in.printf("<rule>%s</rule>", in.featureIDERule(rule))
		in.require(rule)
	}
	in.printf("</constraints></featureModel>")
	return in
}

func (in *input) featureIDERule(t term) string {
	switch {
	case t.negated:
		return "<not>" + in.featureIDERule(t.not()) + "</not>"
	case t.isVariable:
		return "<var>" + in.names[t.variable] + "</var>"
	}
	return fmt.Sprintf("<%s>%s</%[1]s>", [...]string{formula.And: "conj", formula.Or: "disj"}[t.op], strings.Join(each(t.operands, in.featureIDERule), ""))
}
