package parser_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/parser"
)

// feature is a tree that all three formats can write, but for FeatureIDE's lack of bounds.
type feature struct {
	number      int
	kind        string // of its children's group: and, or, alt or bounds
	least, most int
	mandatory   bool
	children    []*feature
}

func randomFeature(random *rand.Rand, count *int, kinds []string) *feature {
	f := &feature{number: *count, kind: kinds[random.IntN(len(kinds))], least: random.IntN(4), most: random.IntN(5), mandatory: random.IntN(3) == 0}
	for *count++; *count < 9 && random.IntN(3+f.number) < 3; {
		f.children = append(f.children, randomFeature(random, count, kinds))
	}
	return f
}

func (f *feature) allows(selected []bool) bool {
	n := 0
	for _, child := range f.children {
		has := selected[child.number]
		if !child.allows(selected) || has && !selected[f.number] || f.kind == "and" && child.mandatory && selected[f.number] && !has {
			return false
		}
		if has {
			n++
		}
	}
	return !selected[f.number] || f.children == nil ||
		map[string]bool{"and": true, "or": n > 0, "alt": n == 1, "bounds": f.least <= n && n <= f.most}[f.kind]
}

func (f *feature) uvl(indent string) string {
	text := fmt.Sprintf("%sf%d\n", indent, f.number)
	for i, child := range f.children {
		group := map[string]string{"and": "optional", "or": "or", "alt": "alternative", "bounds": fmt.Sprintf("[%d..%d]", f.least, f.most)}[f.kind]
		if f.kind == "and" && child.mandatory {
			group = "mandatory"
		}
		if i == 0 || f.kind == "and" {
			text += indent + " " + group + "\n"
		}
		text += child.uvl(indent + "  ")
	}
	return text
}

func (f *feature) featureIDE() string {
	text := fmt.Sprintf(`<%s name="f%d" mandatory="%t">`, f.kind, f.number, f.mandatory)
	for _, child := range f.children {
		text += child.featureIDE()
	}
	return text + "</" + f.kind + ">"
}

func (f *feature) sxfm(indent, mark string) string {
	text := fmt.Sprintf("%s%s f%d(_%[3]d)\n", indent, mark, f.number)
	if f.kind != "and" && f.children != nil {
		indent += "\t"
		text += indent + ":g " + map[string]string{"or": "[1,*]", "alt": "(g) [1,1]", "bounds": fmt.Sprintf("[%d,%d]", f.least, f.most)}[f.kind] + "\n"
	}
	for _, child := range f.children {
		mark := ":"
		if f.kind == "and" {
			mark = map[bool]string{true: ":m", false: ":o"}[child.mandatory]
		}
		text += child.sxfm(indent+"\t", mark)
	}
	return text
}

func featureIDE(tree, rule string) string {
	return "<featureModel><struct>\n" + tree + "\n</struct><constraints><rule>\n" + rule + "\n</rule></constraints></featureModel>"
}

func sxfm(tree, constraints string) string {
	return "<feature_model><feature_tree>\n" + tree + "\n</feature_tree><constraints>\n" + constraints + "\n</constraints></feature_model>"
}

func TestFeatureModelsHaveTheProductsOfTheirTrees(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 300 {
		n, kinds := 0, []string{"and", "or", "alt", "bounds"}[:3+round%2]
		root := randomFeature(random, &n, kinds)
		a, b := random.IntN(n), random.IntN(n)
		texts := map[parser.Format]string{
			parser.UVL:  fmt.Sprintf("features\n%sconstraints\n f%d => f%d", root.uvl(" "), a, b),
			parser.SXFM: sxfm(root.sxfm("", ":r"), fmt.Sprintf("c: ~_%d or _%d", a, b)),
		}
		if len(kinds) == 3 {
			texts[parser.FeatureIDE] = featureIDE(root.featureIDE(), fmt.Sprintf("<imp><var>f%d</var><var>f%d</var></imp>", a, b))
		}
		for format, text := range texts {
			doc, err := parser.Parse(text, parser.Options{})
			require.NoError(t, err, text)
			require.Equal(t, format, doc.Format)
			require.Equal(t, n, doc.Formula.Vars().Len())
			for selected := range oracle.Words(n) {
				if want := selected[0] && root.allows(selected) && (!selected[a] || selected[b]); want != doc.Formula.Eval(selected) {
					t.Fatalf("%v should be %t in\n%s", selected, want, text)
				}
			}
		}
	}
}

const lamp = "features\n\tR\n\t\toptional\n\t\t\ta\n\t\t\tb\n\t\t\tc\n"

// requireProducts compares a model of a root R and its optional children a, b and c with a formula.
func requireProducts(t *testing.T, want, model string) {
	require.Equal(t, oracle.Models(oracle.Parse(t, "R & (a | b | c | true) & ("+want+")")), oracle.Models(oracle.Parse(t, model)), model)
}

func TestUVLGroupsOperatorsItsOwnWay(t *testing.T) {
	for constraint, want := range map[string]string{
		"a => b => c":           "(a -> b) -> c",
		"a <=> b => c":          "a <-> (b -> c)",
		"!a & b | c => a":       "((-a & b) | c) -> a",
		"a | b & !!c":           "a | (b & c)",
		"(a |\n\"b\") & c":      "(a | b) & c",
		"a /* b */ | c // & b":  "a | c",
		"a\n\n// note\n\t!b\n ": "a & -b",
	} {
		requireProducts(t, want, lamp+"constraints\n\t"+constraint)
	}
}

const attributed = `// a note
namespace a."b c"
include
    Boolean.group-cardinality
    Arithmetic.*
features
    /* over
  lines */
    Boolean R {abstract, constraint a => c, text 'it // is } "so"', old "a.b",
 more {list [1, -2.5, .5, [true], {constraints [b => !c, (a | b)]}], "key" false}}

        [0..*]
            "a" {}
            b {constraints []} // a note
        optional
            c
constraints
`

func TestUVLAttributes(t *testing.T) {
	requireProducts(t, "(a -> c) & (b -> -c) & (a | b)", attributed)
}

func TestUVLNames(t *testing.T) {
	f := oracle.Parse(t, "features\n Type\n  [2]\n   \"optional\"\n   \"{\"\n   \"a\\n\"\n   größe#'\n   Real\n   \"Integer\" {x}")
	require.Equal(t, []string{"Type", "optional", "{", `a\n`, "größe#'", "Real", "Integer"}, slices.Collect(f.Vars().Names()))
	require.Len(t, oracle.Models(f), 15)
}

func TestGroupsAreNotPairs(t *testing.T) {
	const members = 1000
	text := "features\n R\n  alternative\n"
	for i := range members {
		text += fmt.Sprintf("   f%d\n", i)
	}
	f := oracle.Parse(t, text)
	require.Less(t, f.NumOperands(), 6*members)
	require.True(t, slices.ContainsFunc(f.Operands(f.Root()), func(r formula.Ref) bool { return !r.IsLit() && f.Op(r) == formula.Between }))
}

func TestUVLFaults(t *testing.T) {
	constraint := func(text string) string { return lamp + "constraints\n " + text }
	requireFaults(t, map[string]string{
		constraint("a -> b"):                   "8:5: UVL writes an implication as =>",
		constraint("a | d"):                    `8:6: unknown feature "d"`,
		constraint("a | 1"):                    `8:6: unexpected "1"`,
		constraint("a b"):                      `8:4: expected an operator before "b"`,
		constraint("a &\n b"):                  `8:5: expected a variable or "(", found end of line`,
		constraint("(a & b\n"):                 `8:2: this "(" is never closed`,
		constraint("a\n  b"):                   "9:3: this line is indented too far",
		lamp + "\t\t\ta":                       `7:4: there is already a feature called "a"`,
		lamp + "\tS":                           "7:2: a model has one root",
		lamp + "\t\tor":                        "7:3: this group has no feature",
		lamp + "\t\tor\n\t\toptional\n\t\t\td": "7:3: this group has no feature",
		lamp + "\t\t\tor":                      "7:4: expected a feature, found the keyword or",
		lamp + "\t\t\t\td":                     `7:5: unexpected "d"; below a feature stands a group`,
		lamp + "\t\t  d":                       "7:5: this line's indentation matches",
		lamp + "\t\t[1x]\n\t\t\td":             "7:3: a group's bounds must be whole numbers",
		lamp + "\t\t\tRAM-module":              `7:7: unexpected "-"; a feature is a name`,
		lamp + "\t\t\t\"a.b\"":                 "7:4: a name in UVL cannot be empty or hold a dot",
		lamp + "\t\t\tm.d":                     `7:4: there is no import called "m"`,
		lamp + "\t\t\td {x\n\t\t\te":           "7:6: this bracket is never closed",
		lamp + "\t\t\td {x 'y}":                "7:9: this quote is never closed",
		lamp + "imports":                       "7:1: imports cannot follow features",
		lamp + "rules":                         `7:1: unexpected "rules"`,
		"include\n Fuzzy\n" + lamp:             `2:2: unexpected "Fuzzy"`,
		"# a note\n" + lamp:                    "1:1: unexpected character '#'",
		"namespace empty":                      "1:16: the model has no features",

		"features\n a " + strings.Repeat("{x ", 101): "2:304: attributes nest deeper than the limit of 100",
	})
}

func TestUnmetBoundsAreWarnedOf(t *testing.T) {
	doc, err := parser.Parse(lamp+"\t\t[99999999999]\n\t\t\td", parser.Options{})
	require.NoError(t, err)
	require.Empty(t, oracle.Models(doc.Formula))
	require.Contains(t, doc.Warnings[0].Cause, "no product has their parent")
}

func TestUVLImports(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, os.Mkdir(filepath.Join(folder, "parts"), 0o755))
	files := map[string]string{
		"parts/wheel": "imports\n tyre\nfeatures\n Wheel\n  optional\n   tyre.Tyre\n   Rim\nconstraints\n tyre.Tyre => Rim",
		"parts/tyre":  "features\n Tyre",
		"one":         "imports\n two\nfeatures\n R\n  or\n   two.R",
		"two":         "imports\n one\nfeatures\n R\n  or\n   one.R",
		"huge":        "",
		"wide0":       "features\n R",
	}
	for i := range 11 {
		files[fmt.Sprint("wide", i+1)] = fmt.Sprintf("imports\n wide%d as a\n wide%[1]d as b\nfeatures\n R\n  or\n   a.R\n   b.R", i)
	}
	for name, text := range files {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name+".uvl"), []byte(text), 0o644))
	}
	require.NoError(t, os.Truncate(filepath.Join(folder, "huge.uvl"), 1<<30))
	read := func(imports, members string) (*parser.Document, error) {
		return parser.Parse("imports\n "+imports+"\nfeatures\n Bike\n  mandatory\n   "+members, parser.Options{Name: filepath.Join(folder, "bike")})
	}

	doc, err := read("parts.wheel as front\n parts.wheel", "front.Wheel\n    optional\n     Light\n   parts.wheel.Wheel\nconstraints\n front.tyre.Tyre")
	require.NoError(t, err)
	require.Equal(t, []string{"Bike", "front.Wheel", "front.tyre.Tyre", "front.Rim", "Light", "parts.wheel.Wheel", "parts.wheel.tyre.Tyre", "parts.wheel.Rim"},
		slices.Collect(doc.Formula.Vars().Names()))
	require.Len(t, oracle.Models(doc.Formula), 2*3)

	doc, err = read("lost", "Frame")
	require.NoError(t, err)
	require.Equal(t, 2, doc.Formula.Vars().Len())
	require.Contains(t, doc.Warnings[0].Cause, "does not use the import")

	for _, c := range [][3]string{
		{"lost", "lost.R", "bike:2:2: cannot find the file"},
		{"one", "one.R", "includes itself"},
		{"huge", "huge.R", "larger than the limit of 1 GiB"},
		{"wide11", "wide11.R", "than the limit of 1000"},
		{"parts.wheel as w", "w.Rim", `only the root of an import can stand in the tree, and that of "w" is "Wheel"`},
		{"parts.wheel as w", "w.Wheel\n   w.Wheel", "is already in the tree"},
		{"parts.wheel as w\n one as w", "Frame", `already an import called "w"`},
		{"parts.wheel as w", "Frame\nconstraints\n w.Rim", `unknown feature "w.Rim"`},
	} {
		_, err := read(c[0], c[1])
		require.ErrorContains(t, err, c[2])
	}
}

const lampTree = `<and name="R" abstract="true"><description>a <b>lamp</b></description><graphics key="k"/>
<feature name="a" hidden="true"/><feature name="b"><attribute name="price"/></feature><alt name="c"/></and>`

func TestFeatureIDEConstraints(t *testing.T) {
	vars := strings.NewReplacer("A", "<var>a</var>", "B", "<var> b </var>", "C", "<var>c</var>")
	for rule, want := range map[string]string{
		"<description>why</description><eq>A<not>B</not></eq>": "a <-> -b",
		"<disj><conj>AB</conj>C</disj>":                        "a & b | c",
		"<atmost1>ABC</atmost1>":                               "a + b + c <= 1",
	} {
		requireProducts(t, want, `<?xml version="1.0"?><!DOCTYPE x [<!ENTITY e "b">]><!-- a > b -->`+featureIDE(lampTree, vars.Replace(rule)))
	}
}

func TestTheOneMemberOfAnOrIsMandatory(t *testing.T) {
	doc, err := parser.Parse(featureIDE(`<or name="R"><feature name="a"/></or><colorSchemes/>`, "<var>R</var>"), parser.Options{})
	require.NoError(t, err)
	require.Len(t, oracle.Models(doc.Formula), 1)
	require.Empty(t, doc.Warnings)
}

func TestFeatureIDEFaults(t *testing.T) {
	laughs := `<!DOCTYPE x [<!ENTITY e0 "ha">`
	for i := range 30 {
		laughs += fmt.Sprintf(`<!ENTITY e%d "&e%d;&e%[2]d;">`, i+1, i)
	}
	requireFaults(t, map[string]string{
		featureIDE(lampTree, "<var>d</var>"):               `5:1: unknown feature "d"`,
		featureIDE(lampTree, "<imp><var>a</var></imp>"):    "5:1: <imp> cannot have 1 operands",
		featureIDE(`<and/>`, ""):                           "2:1: this feature has no name",
		featureIDE(`<or name="R"><or name="R"/></or>`, ""): `2:14: there is already a feature called "R"`,
		featureIDE(lampTree+lampTree, ""):                  "1:1: a model needs one root feature",
	})
	for _, model := range []string{featureIDE(lampTree, "<var>&e30;</var>"), sxfm(":r &e30;", "")} {
		_, err := parser.Parse(laughs+"]>"+model, parser.Options{})
		require.ErrorContains(t, err, "expands to more than the limit")
	}
}

const shop = ":r Web shop(_r)\n\t:m Pay (now) (pay)\n\t\t:g (_g) [1,*] \n\t\t\t: Card(c1)\n\t\t\t: R&amp;D\n\t:o Card (c2)"

func TestSXFMNames(t *testing.T) {
	f := oracle.Parse(t, sxfm(shop, "one:~c1 OR c2\n\ntwo : R&amp;D or ~c2"))
	require.Equal(t, []string{"Web shop", "Pay (now)", "Card(c1)", "R&D", "Card(c2)"}, slices.Collect(f.Vars().Names()))
	require.Len(t, oracle.Models(f), 3)
}

func TestSXFMAsSPLOTStoresIt(t *testing.T) {
	const player = ":r R\n\t:o Audio\n\t\t:m play\n\t:o Video\n\t\t:m play"
	f := oracle.Parse(t, strings.Replace(sxfm(player, "c:(~Audio) OR (Video)"), "<feature_tree>", "<meta>R & D\v</meta><feature_tree>", 1))
	require.Equal(t, []string{"R", "Audio", "play", "Video", "play(2)"}, slices.Collect(f.Vars().Names()))
	require.Len(t, oracle.Models(f), 3)
}

func TestSXFMFaults(t *testing.T) {
	requireFaults(t, map[string]string{
		sxfm(shop, "c: c1 or c3"):                    `9:1: unknown feature id "c3"`,
		sxfm(shop+"\n\t:x a", ""):                    "8:2: a line of the tree begins with",
		sxfm(shop+"\n\t:g\n\t\t: a", ""):             "8:2: a group's bounds must be",
		sxfm(shop, "c: (c1 or c2"):                   `9:1: a "(" of this constraint is never closed`,
		sxfm(shop, "c: c1 or"):                       "9:1: a feature's id is missing",
		sxfm(shop, "<!-- two\nlines -->\nc: c1) c2"): `11:1: a ")" of this constraint closes nothing`,
		sxfm(":r R\n    :o a\n  :o b", ""):           "4:3: this line's indentation matches",
		sxfm(shop+"\n:r Other", ""):                  "8:1: a model has one root",
		sxfm("", ""):                                 "1:1: the model has no features",
	})
}
