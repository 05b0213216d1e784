package openpsa_test

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/parser"
)

var (
	number    = regexp.MustCompile(`#([-+.e0-9]+)`)
	reference = regexp.MustCompile(`@([.\w]+)`)
	value     = regexp.MustCompile(`\$([.\w]+)`)
)

// expand writes out the tests' shorthand: #0.1 is a number, @a an event and $p a parameter.
func expand(text string) string {
	text = number.ReplaceAllString(text, `<float value="$1"/>`)
	return value.ReplaceAllString(reference.ReplaceAllString(text, `<event name="$1"/>`), `<parameter name="$1"/>`)
}

func define(kind, name, content string) string {
	return fmt.Sprintf(`<define-%s name="%s">%s</define-%[1]s>`, kind, name, content)
}

func model(content ...string) string {
	return expand("<opsa-mef>" + strings.Join(content, "") + "</opsa-mef>")
}

// tree has its definitions on line 2.
func tree(definitions ...string) string {
	return model(`<define-fault-tree name="t"><label>a <b>tree</b></label>`+"\n", strings.Join(definitions, ""), "\n",
		define("house-event", "on", `<constant value="true"/>`), define("house-event", "off", ""), "</define-fault-tree><model-data>",
		define("basic-event", "a", "#0.1"), define("basic-event", "b", "$p"), define("basic-event", "c", "<attributes/>#5e-1"),
		define("parameter", "p", "#0.2"), "</model-data>")
}

func top(formula string) string { return define("gate", "top", formula) }

func probability(f *formula.Formula) *big.Rat { return oracle.Weight(f.Vars(), oracle.Models(f)...) }

func requireProbability(t *testing.T, want, text string) {
	t.Helper()
	doc, err := parser.Parse(text, parser.Options{Strict: true})
	require.NoError(t, err, text)
	require.Len(t, doc.Outputs, 1)
	require.Equal(t, want, probability(doc.Formula).RatString(), text)
}

func requireFaults(t *testing.T, faults map[string]string) {
	t.Helper()
	for text, want := range faults {
		_, err := parser.Parse(text, parser.Options{})
		var fault *parser.Error
		require.ErrorAs(t, err, &fault, text)
		require.ErrorContains(t, err, want, text)
	}
}

func names(doc *parser.Document) []string { return slices.Collect(doc.Formula.Vars().Names()) }

func TestConnectives(t *testing.T) {
	for formula, want := range map[string]string{
		"@a": "1/10", "<and>@a@b</and>": "1/50", "<or>@a@b</or>": "7/25", "<xor>@a@b</xor>": "13/50",
		"<nand>@a@b</nand>": "49/50", "<nor>@a<not>@b</not></nor>": "9/50", `<atleast min="2">@a@b@c</atleast>`: "3/20",
		"<and>@a@on</and>": "1/10", "<or>@a@off</or>": "1/10", "<imply>@a@b</imply>": "23/25",
		"<iff>@a</iff>": "1/10", "<iff>@a@b</iff>": "37/50", "<iff>@a@b@on</iff>": "37/50", "<iff>@a@b@off@on</iff>": "13/50",
		`<cardinality min="1" max="2">@a@b@c</cardinality>`: "63/100", `<cardinality min="0" max="0">@a@b</cardinality>`: "18/25",
		`<cardinality min="3" max="9">@a@b</cardinality>`: "0",
	} {
		requireProbability(t, want, tree(top(formula)))
	}
}

func TestFaults(t *testing.T) {
	requireFaults(t, map[string]string{
		"<html/>":            "1:1: this XML is not Open-PSA",
		tree():               "no output or top gate",
		tree(top("<and>@a")): "2:",
		tree(top("<priority-and>@a@b</priority-and>")): "2:25: <priority-and> is not supported",
		tree(top("@top")):                    `2:1: "top" depends on itself`,
		tree(top(`<gate name="lost"/>`)):     `2:25: "lost" is used but never defined`,
		tree(top("@lost")):                   `2:25: "lost" is used but never defined, so it has no probability`,
		tree(top("@t.lost")):                 `"t.lost" is used but never defined`,
		tree(top("<atleast>@a@b</atleast>")): "2:25: <atleast> needs a whole number",
		tree(top(`<cardinality min="2" max="1">@a@b</cardinality>`)):          "above its max",
		tree(top("<not>@a@b</not>")):                                          "2:25: <not> cannot have 2 operands",
		tree(top("<imply>@a</imply>")):                                        "<imply> cannot have 1 operands",
		tree(top("@a@b")):                                                     "needs exactly one formula",
		tree(top(`<event name="a">@b</event>`)):                               "<event> is not supported here",
		tree(top("@a"), top("@b")):                                            `"top" is defined twice`,
		tree(top("@a"), `<define-gates name="g"/>`):                           "<define-gates> is not supported",
		tree(`<define-gate name="g" role="secret"/>`):                         `not "secret"`,
		tree(top("@a"), define("gate", "g", "@h"), define("gate", "h", "@g")): "through the cycle g -> h -> g",
		model(strings.Repeat(`<define-component name="c">`, 101), strings.Repeat("</define-component>", 101)): "limit of 100",
	})
}

func private(name string, content ...string) string {
	return `<define-component name="` + name + `" role="private">` + strings.Join(content, "") + "</define-component>"
}

func TestScopes(t *testing.T) {
	left := private("L", define("basic-event", "a", "$p"), define("parameter", "p", "#0.03"), define("basic-event", "only", "#0.07"),
		`<define-gate name="open" role="public">@a</define-gate>`, define("component", "in", define("gate", "g", "<and>@only@open@b</and>")))
	right := private("R", define("basic-event", "a", "$L.p"), define("basic-event", "twin", "#0.9"))
	const inner = "<or>@L.in.g<not>@L.in.g</not></or>"
	for formula, want := range map[string]string{
		"@a": "1/10", "@L.a": "3/100", "@t.L.a": "3/100", "@open": "3/100", "@t.L.open": "3/100", "@t.on": "1",
		"<and>@L.a@R.a@a</and>": "9/100000", "@L.in.g": "21/50000",
	} {
		requireProbability(t, want, tree(top("<and>"+formula+inner+"</and>"), left, right))
	}
	for signal, want := range map[string]string{"t.L.in.g": "21/50000", "g": "21/50000", "t.R.a": "3/100", "a": "1/10"} {
		doc, err := parser.Parse(tree(left, right), parser.Options{Signal: signal})
		require.NoError(t, err)
		require.Equal(t, want, probability(doc.Formula).RatString())
		require.Equal(t, []string{"t.L.a", "only", "t.R.a", "twin", "a", "b", "c"}, names(doc))
	}
	twins := tree(top("@twin"), right, strings.Replace(right, `"R"`, `"S"`, 1))
	requireFaults(t, map[string]string{twins: `write its path, such as "t.R.twin" or "t.S.twin"`})
	_, err := parser.Parse(twins, parser.Options{Signal: "twin"})
	require.ErrorContains(t, err, "several signals")
	_, err = parser.Parse(twins, parser.Options{Signal: "tops"})
	require.ErrorContains(t, err, `did you mean "top"`)
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		tree(top("@a"), define("event-tree", "e", "")):                                                                     `the event tree "e" is left out`,
		tree(top(`<gate name="a"/>`)):                                                                                      `"a" is referred to as a gate, and defined as a basic-event`,
		tree(top(`<event name="a" type="house-event"/>`)):                                                                  "referred to as a house-event",
		tree(top("@x"), private("P", define("basic-event", "x", "#0.1"))):                                                  `"x" is private to another container; write "t.P.x"`,
		tree(top("<or>@a@h</or>"), define("house-event", "h", "true")):                                                     `the text "true" in <define-house-event>`,
		tree(top("@a"), define("basic-event", "z", "#2")):                                                                  "but no asked gate depends on it",
		tree(top("@x"), define("basic-event", "x", "$r"), `<define-parameter name="r" unit="fit">#0.1</define-parameter>`): "not converted",
	} {
		doc, err := parser.Parse(text, parser.Options{})
		require.NoError(t, err)
		require.Len(t, doc.Warnings, 1, text)
		require.Contains(t, doc.Warnings[0].Cause, want)
		require.Equal(t, "1/10", probability(doc.Formula).RatString())
	}
	doc, err := parser.Parse(tree(top("<or>"+strings.Repeat(`<gate name="a"/>`, 100)+"</or>")), parser.Options{})
	require.NoError(t, err)
	require.Len(t, doc.Warnings, 21)
}

func TestEventsWithoutProbability(t *testing.T) {
	text := tree(top("<or>@a@x@y</or>"), define("basic-event", "x", ""), define("basic-event", "idle", ""))
	requireFaults(t, map[string]string{text: `"x" has no probability`})
	doc, err := parser.Parse(text, parser.Options{LateWeights: true})
	require.NoError(t, err)
	require.Equal(t, []string{"x", "idle", "a", "b", "c", "y"}, names(doc))
	require.Contains(t, doc.Warnings[0].Cause, `"y" is never defined`)

	weighed := func(sheet string) (*formula.Vars, error) {
		vars, err := parser.ReadWeights(strings.NewReader(sheet), "sheet", doc.Formula.Vars())
		require.NoError(t, err)
		return doc.Weighed(vars)
	}
	_, err = weighed("x,0.5")
	require.ErrorContains(t, err, `"y" is used but never defined`)
	for _, sheet := range []string{"x,0.5\ny,0.5", "x,0.5\ny,0.5\nidle,0.3"} {
		vars, err := weighed(sheet)
		require.NoError(t, err)
		require.Equal(t, "31/40", probability(doc.Formula.WithVars(vars)).RatString())
	}
}

func TestWhatTheGateDoesNotDependOn(t *testing.T) {
	substitution := func(hypothesis string) string {
		return define("substitution", "s", "<hypothesis>"+hypothesis+"</hypothesis><target>@b</target>")
	}
	phase := func(instruction string) string {
		return define("alignment", "year", define("phase", "rest", instruction))
	}
	const setOn = `<set-house-event name="on"><constant value="false"/></set-house-event>`
	const setP = `<set-parameter name="p">#0.5</set-parameter>`
	external := define("basic-event", "z", `<extern-function name="f"/>`)
	for _, other := range []string{
		define("event-tree", "e", "<initial-state/>"), `<define-initiating-event name="i"/>`,
		`<define-extern-library name="lib" path="lib"/>`, external, define("gate", "g", "<spare>@a</spare>"),
		define("gate", "g", "@g"), define("gate", "g", `<gate name="lost"/>`), define("parameter", "q", "$q"),
		substitution("@c"), phase(setOn), `<define-CCF-group name="g" model="other"><members>@x@y</members></define-CCF-group>`,
	} {
		doc, err := parser.Parse(tree(top("@b"), other), parser.Options{Signal: "top"})
		require.NoError(t, err, other)
		require.Equal(t, "1/5", probability(doc.Formula).RatString(), other)
	}
	requireFaults(t, map[string]string{
		tree(top("@z"), external):                         "<extern-function> is not supported",
		tree(top("@b"), substitution("<and>@b@c</and>")):  `<define-substitution> is not supported, and through its <event> "b"`,
		tree(top("<and>@b@on</and>"), phase(setOn)):       "<define-alignment> is not supported",
		tree(top("@b"), phase(setP)):                      `<set-parameter> "p"`,
		tree(top("@b"), phase(`<rule name="anything"/>`)): "<rule>",
	})
}

func group(kind, members string, factors ...string) string {
	return `<define-CCF-group name="g" model="` + kind + `"><members>` + members + "</members><distribution>#0.1</distribution><factors><factor>" +
		strings.Join(factors, "</factor><factor>") + "</factor></factors></define-CCF-group>"
}

func TestCommonCauses(t *testing.T) {
	for text, want := range map[string]string{
		group("beta-factor", "@x@y@z", "#0.2"):                                "[x]=2/25 [y]=2/25 [z]=2/25 [x+y+z]=1/50",
		group("MGL", "@x@y@z", "#0.2", "#0.5"):                                "[x]=2/25 [y]=2/25 [z]=2/25 [x+y]=1/200 [x+z]=1/200 [y+z]=1/200 [x+y+z]=1/100",
		group("MGL", "@x@y@z", "#0.2"):                                        "[x]=2/25 [y]=2/25 [z]=2/25 [x+y]=1/100 [x+z]=1/100 [y+z]=1/100",
		group("alpha-factor", "@x@y@z", "#0.7", "#0.2", "#0.1"):               "[x]=1/20 [y]=1/20 [z]=1/20 [x+y]=1/70 [x+z]=1/70 [y+z]=1/70 [x+y+z]=3/140",
		group("phi-factor", "@x@y", "#0.9", "#0.1"):                           "[x]=9/100 [y]=9/100 [x+y]=1/100",
		group("beta-factor", "@x@y", "#0.2") + define("basic-event", "y", ""): "[x]=2/25 [y]=2/25 [x+y]=1/50",
	} {
		doc, err := parser.Parse(model(top("@x"), text), parser.Options{Strict: true})
		require.NoError(t, err)
		var events []string
		vars := doc.Formula.Vars()
		for v, name := range names(doc) {
			events = append(events, name+"="+vars.Weight(formula.Var(v).Lit(true)).RatString())
			alone := make([]bool, vars.Len())
			alone[v] = true
			require.Equal(t, strings.Contains(name, "x"), doc.Formula.Eval(alone))
		}
		require.Equal(t, want, strings.Join(events, " "))
	}
	var many string
	for i := range 40 {
		many += fmt.Sprintf("@e%d", i)
	}
	requireFaults(t, map[string]string{
		tree(top("@x"), group("gamma", "@x@y", "#0.1")):                                                       `model "gamma" is not supported`,
		tree(top("@x"), group("MGL", "@x", "#0.1")):                                                           "members, not 1",
		tree(top("@x"), group("MGL", "@x@x", "#0.1")):                                                         "already a member",
		tree(top("@x"), group("MGL", "@x@on", "#0.1")):                                                        "only basic events",
		tree(top("@x"), group("MGL", "@x@y", "#0.1", "#0.1")):                                                 "no room for this one of level 3",
		tree(top("@x"), group("MGL", "@x@y", "#1.1")):                                                         "from 0 to 1",
		tree(top("@x"), group("alpha-factor", "@x@y", "#0", "#0")):                                            "all 0",
		tree(top("@x"), group("MGL", "@x"+many, slices.Repeat([]string{"#0.1"}, 40)...)):                      "more common causes than the limit",
		tree(top("@x"), strings.Replace(group("MGL", "@x@y@z", "#0.1"), "<factor>", `<factor level="3">`, 1)): "for each level from 2",
	})
}

func FuzzOpenPSA(f *testing.F) {
	f.Add(tree(top(`<atleast min="2">@a@b<not>@P.x</not></atleast>`), private("P", define("basic-event", "x", "<exponential>$p<system-mission-time/></exponential>"))))
	f.Add(tree(top("<iff>@x@y</iff>"), group("alpha-factor", "@x@y", "#0.9", "<div>#1#10</div>"), define("substitution", "s", "<hypothesis>@c</hypothesis>")))
	f.Add(`<!DOCTYPE opsa-mef [<!ENTITY r "0.1"><!ENTITY e "<event name='a'/>">]>` + model(top("&e;"), define("basic-event", "a", `<float value="&r;"/>`)))
	f.Add(withExpression("<periodic-test>#1e-3#2e-3#0.1#100#50#0.01#4#0#0.9#0.02#452</periodic-test>"))
	f.Add(withExpression("<switch><case><lt>#1#2</lt><histogram>#0<bin>#1<pow>#0.5#3</pow></bin></histogram></case><mod>#1#0.3</mod></switch>"))
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "include") || strings.Contains(text, "SYSTEM") || strings.Contains(text, "PUBLIC") {
			t.Skip("it would read other files")
		}
		doc, err := parser.Parse(text, parser.Options{Format: parser.OpenPSA})
		if err != nil {
			var fault *parser.Error
			require.ErrorAs(t, err, &fault)
		} else if f := doc.Formula; f.Vars().Len() <= 6 && f.NumGates() < 15 {
			require.Equal(t, "1", new(big.Rat).Add(probability(f), probability(f.Not())).RatString())
		}
	})
}
