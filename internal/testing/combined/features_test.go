package combined

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

var featureFormats = []format{{"uvl", drawUVL}, {"instances", drawInstances}, {"featureide", drawFeatureIDE}, {"sxfm", drawSXFM}}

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
	hasCosts := oneIn(roll, 2)
	var add func(indent string, parent int, mandatory bool) int
	add = func(indent string, parent int, mandatory bool) int {
		line := indent + "%s"
		if hasCosts {
			in.costs = append(in.costs, roll(12))
			line += fmt.Sprintf(" {cost %d}", in.costs[len(in.names)])
		}
		v := in.addFeature(line, parent, mandatory)
		for roll(2+6/len(indent)/len(indent)) > 0 && len(in.names) < mostFeatures {
			g := pick(roll, groups)
			in.printf("%s %s", indent, g.name)
			in.addGroup(roll, g, v, func() int { return add(indent+"  ", v, g.name == "mandatory") })
		}
		return v
	}
	in.printf("features")
	add(" ", -1, true)
	in.printf("constraints")
	if hasCosts && oneIn(roll, 2) {
		var operands []term
		for v, cost := range in.costs {
			operands = append(operands, slices.Repeat([]term{variable(v)}, cost)...)
		}
		budget := roll(len(operands) + 1)
		in.printf(" sum(cost) / 2 <= %g", float64(budget)/2)
		in.require(between(0, budget, operands...))
	}
	for _, rule := range in.drawCrossTree(roll) {
		in.printf(" %s", in.infix(syntax{not: "!", and: " & ", or: " | "}, rule))
		in.require(rule)
	}
	return in
}

// drawInstances returns a model with a feature cardinality, and an Integer that counts the parts of the instances.
func drawInstances(roll oracle.Dice) *input {
	in, least, most := newInput("model.uvl", 0), roll(3), 2+roll(2)
	in.printf("features\n R\n  optional\n   Integer n\n   d cardinality [%d..%d]\n    optional\n     p {cost 1}", least, most)
	in.printf("constraints\n n => n >= 1 & n <= 2\n n == sum(cost)")
	in.numbered, in.names = true, []string{"R", "n", "d"}
	in.require(variable(0))
	var parts []term
	for i, previous := 1, variable(2); i <= most; i++ {
		instance, part := variable(len(in.names)), variable(len(in.names)+1)
		in.names = append(in.names, fmt.Sprintf("d[%d]", i), fmt.Sprintf("p[%d]", i))
		if in.require(gate(formula.And, implies(instance, previous), implies(part, instance))); i <= least {
			in.require(implies(previous, instance))
		}
		previous, parts = instance, append(parts, part)
	}
	for value := 1; value <= 2; value++ {
		in.require(equal(variable(len(in.names)), between(value, value, parts...)))
		in.names = append(in.names, fmt.Sprint("n=", value))
	}
	in.require(gate(formula.And, between(0, 2, parts...), equal(variable(1), gate(formula.Or, parts...))))
	return in
}

func drawSXFM(roll oracle.Dice) *input {
	in := newInput("model.xml", 0)
	in.numbered, in.lined = true, true
	var add func(indent, mark string, parent int) int
	add = func(indent, mark string, parent int) int {
		v := in.addFeature(indent+mark+" %s (_%[1]s)", parent, mark == ":m" || mark == ":r")
		for indent += "\t"; roll(2+6/len(indent)/len(indent)) > 0 && len(in.names) < mostFeatures; {
			if g := pick(roll, groups); g.name == "optional" || g.name == "mandatory" {
				add(indent, ":"+g.name[:1], v)
			} else {
				in.printf("%s:g [%d,%d]", indent, g.least, g.most)
				in.addGroup(roll, g, v, func() int { return add(indent+"\t", ":", v) })
			}
		}
		return v
	}
	in.printf("<feature_model><feature_tree>")
	add("", ":r", -1)
	in.printf("</feature_tree><constraints>")
	for i, rule := range in.drawCrossTree(roll) {
		in.printf("c%d: %s", i, strings.ReplaceAll(in.infix(syntax{not: "~", and: " and ", or: " or "}, rule), "x", "_x"))
		in.require(rule)
	}
	in.printf("</constraints></feature_model>")
	return in
}

func drawFeatureIDE(roll oracle.Dice) *input {
	in := newInput("model.xml", 0)
	in.numbered, in.lined = true, true
	var add func(parent int, mandatory bool) int
	add = func(parent int, mandatory bool) int {
		attributes := fmt.Sprintf(`name="%%s" mandatory="%t"`, mandatory)
		if oneIn(roll, 3) {
			attributes, in.abstract = attributes+` abstract="true"`, in.abstract|1<<len(in.names)
		}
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
