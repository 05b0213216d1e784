package openpsa_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/plant"
	"github.com/cfsat/cfsat/parser"
)

var forSequences = parser.Options{Detail: &detail.Options{FaultTree: plant.Options{Sequences: true}}}

const end = `<sequence name="S"/>`

func named(tag, name string) string { return fmt.Sprintf(`<%s name="%s"/>`, tag, name) }
func collect(formula string) string { return "<collect-formula>" + formula + "</collect-formula>" }
func times(value string) string     { return "<collect-expression>" + value + "</collect-expression>" }

func set(kind, name, direction, value string) string {
	return fmt.Sprintf(`<set-%s name="%s" direction="%s">%s</set-%[1]s>`, kind, name, direction, value)
}

func fork(event string, paths ...string) string {
	text := `<fork functional-event="` + event + `">`
	for i, path := range paths {
		text += fmt.Sprintf(`<path state="s%d">%s</path>`, i, path)
	}
	return text + "</fork>"
}

func eventTree(name, initial string, definitions ...string) string {
	return define("event-tree", name, named("define-functional-event", "F")+strings.Join(definitions, "")+"<initial-state>"+initial+"</initial-state>")
}

// station has the initiating event I with the tree T and the sequence S, over the events of tree.
func station(initial string, more ...string) string {
	return tree(`<define-initiating-event name="I" event-tree="T"/>`, eventTree("T", initial, named("define-sequence", "S")),
		define("gate", "g", "<or>@a<and>@b@on</and></or>"), strings.Join(more, ""))
}

// sums lists the values of all sequences and consequences, and checks that each is also the weight of its signal.
func sums(t *testing.T, text string) string {
	t.Helper()
	doc, err := parser.Parse(text, forSequences)
	require.NoError(t, err, text)
	var all []string
	outputs := doc.Outputs
	for _, sum := range doc.Detail.FaultTree.Sums {
		total, signal := new(big.Rat), strings.TrimPrefix(sum.Initiator+"/"+sum.Name, "/")
		for _, term := range sum.Terms {
			total.Add(total, new(big.Rat).Mul(term.Factor.Value, probability(outputs[0].Formula)))
			outputs = outputs[1:]
		}
		one, err := parser.Parse(text, parser.Options{Signal: signal})
		require.NoError(t, err, text)
		require.Equal(t, total.RatString(), probability(one.Formula).RatString(), signal)
		require.Equal(t, signal, one.Detail.FaultTree.Tree(0).Name)
		all = append(all, signal+"="+total.RatString())
	}
	return strings.Join(all, " ")
}

func TestInstructions(t *testing.T) {
	const no = `<constant value="false"/>`
	for initial, want := range map[string]string{
		end: "1", collect("@g") + end: "7/25", times("$p") + collect("@a") + end: "1/50",
		fork("F", collect("@a")+end, collect("@b")+end):             "7/25",
		fork("F", times("#0.1")+end, times("#0.2")+end):             "3/10",
		times("#0.1") + fork("F", end, end):                         "1/5",  // as in SCRAM
		fork("F", end, collect("@a")+end):                           "1/10", // as in SCRAM, with a warning
		set("house-event", "on", "", no) + collect("@g") + end:      "1/10",
		set("gate", "g", "", "<not>@g</not>") + collect("@g") + end: "18/25",
		collect("@g") + set("gate", "g", "backward", "@c") + end:    "1/2",
		collect("@g") + set("gate", "g", "forward", "@c") + end:     "7/25",

		set("parameter", "p", "", "<mul>#2$p</mul>") + collect("@b") + times("$p") + end:                            "4/25",
		times("$p") + collect("@b") + set("parameter", "p", "both", "#0.5") + collect("@g") + end:                   "1/4",
		set("basic-event", "a", "", "#0.5") + collect("@g") + end:                                                   "3/5",
		collect("@b") + set("parameter", "p", "", "#0.5") + set("parameter", "p", "", "#0.2") + collect("@b") + end: "1/5",
		set("parameter", "p", "", "#0.5") + collect("@b") + set("house-event", "on", "", no) + collect("@b") + end:  "1/2",
		fork("F", times(`<ite><test-functional-event name="F" state="s0"/>#0.3#0.4</ite>`)+end):                     "3/10",
	} {
		require.Equal(t, "I/S="+want, sums(t, station(initial)), initial)
	}
	common := station(set("parameter", "beta", "", "#1")+collect("<and>@x@y</and>")+end, group("beta-factor", "@x@y", "$beta"), define("parameter", "beta", "#0"))
	require.Equal(t, "I/S=1/10", sums(t, common))
}

func TestInitiatingEvents(t *testing.T) {
	initiator := func(name, content string) string {
		return `<define-initiating-event name="` + name + `" event-tree="T">` + content + "</define-initiating-event>"
	}
	consequence := define("consequence", "C", named("initiating-event", "J")+end)
	grouped := named("define-initiating-event", "J") + define("initiating-event-group", "inner", named("initiating-event", "J")) +
		`<define-initiating-event-group name="outer" event-tree="T">` + named("initiating-event-group", "inner") + "</define-initiating-event-group>"
	for more, want := range map[string]string{
		initiator("J", "<frequency>#3</frequency>"): "J/S=3/10",
		initiator("J", `<frequency value="3"/>`):    "J/S=3/10",
		initiator("J", "$p"):                        "J/S=1/50",
		initiator("J", named("gate", "g")):          "J/S=1/10",
		grouped:                                     "J/S=1/20",
		initiator("J", "@b") + consequence + initiator("K", named("consequence", "C")):                                      "J/S=1/50 K/S=1/50 C=1/50",
		initiator("J", "$p") + consequence + define("consequence-group", "G", strings.Repeat(named("consequence", "C"), 2)): "J/S=1/50 C=1/50 G=1/50",
	} {
		initial := "<if>" + named("test-initiating-event", "outer") + times("#0.5") + "</if>" + collect("@a") + end
		require.Equal(t, "I/S=1/10 "+want, sums(t, station(initial, more)), more)
	}
}

func TestLinksCountOnce(t *testing.T) {
	consequence := func(name, sequence string) string {
		return define("consequence", name, named("initiating-event", "I")+named("sequence", sequence))
	}
	link, next := named("event-tree", "U"), eventTree("U", times("#0.5")+end)
	both := consequence("before", "L") + consequence("after", "S") + define("consequence-group", "G", named("consequence", "before")+named("consequence", "after"))
	require.Equal(t, "I/S=1/20 before=1/10 after=1/20 G=1/10",
		sums(t, station(times("#0.1")+named("sequence", "L"), next, both, eventTree("V", end, define("sequence", "L", link)))))

	sometimes := define("sequence", "L", `<if><test-functional-event name="F" state="s0"/>`+link+"</if>")
	require.Equal(t, "I/S=1/20 I/L=1/5",
		sums(t, station(fork("F", times("#0.1")+named("sequence", "L"), times("#0.2")+named("sequence", "L")), next, eventTree("V", end, sometimes))))
}

func TestNamesakesKeepTheirLabels(t *testing.T) {
	labelled := func(initiator string) string {
		return `<define-initiating-event name="` + initiator + `" event-tree="` + initiator + `"/>` +
			eventTree(initiator, named("sequence", "g"), define("sequence", "g", "<label>after "+initiator+"</label>"))
	}
	doc, err := parser.Parse(tree(define("gate", "g", "<label>a gate</label>@a"), labelled("I"), labelled("J")), forSequences)
	require.NoError(t, err)
	require.Equal(t, "after I", doc.Detail.FaultTree.Sums[0].Label)
	require.Equal(t, "after J", doc.Detail.FaultTree.Sums[1].Label)
}

func TestEventTreeFaults(t *testing.T) {
	link := func(to string) string { return define("sequence", "to"+to, named("event-tree", to)) }
	var doubling, rules string
	for i := range 40 {
		next := fmt.Sprint("D", i+1)
		doubling += eventTree(fmt.Sprint("D", i), fork("F", named("sequence", "to"+next), named("sequence", "to"+next)), link(next))
		rules += define("rule", fmt.Sprint("D", i), strings.Repeat(named("rule", next), 2))
	}
	for text, want := range map[string]string{
		station(named("sequence", "lost")):                                               `the sequence "lost" is used but never defined`,
		station(named("branch", "lost")):                                                 `the branch "lost" is used but never defined`,
		station(named("rule", "lost") + end):                                             `the rule "lost" is used but never defined`,
		station(fork("G", end)):                                                          `the functional event "G" is used but never defined`,
		station(collect(named("gate", "lost")) + end):                                    `"lost" is used but never defined`,
		station(times("$lost") + end):                                                    `"lost" is used but never defined`,
		station(collect("@a")):                                                           "must end in a <fork>",
		station(fork("F", fork("F", end))):                                               `forks twice on the functional event "F"`,
		station(times("#-1") + end):                                                      "cannot be negative",
		station("<repeat/>" + end):                                                       "<repeat> is not supported",
		station(set("gate", "a", "", "@b") + end):                                        `"a" is a basic event, and <set-gate> cannot set it`,
		station(set("gate", "g", "left", "@b") + end):                                    `not "left"`,
		station(set("parameter", "p", "", "#2") + collect("@b") + end):                   "from 0 to 1, not 2",
		station(collect("@b") + set("parameter", "p", "", "#0.5") + collect("@g") + end): `collects "b" with two different probabilities`,
		station(named("event-tree", "U")+end, eventTree("U", end)):                       "only a sequence can link",
		station(end, eventTree("T", end)):                                                `"T" is defined twice`,
		station(named("rule", "r")+end, define("rule", "r", named("rule", "r"))):         `the rule "r" depends on itself through the cycle r -> r`,
		station(named("sequence", "toU"), eventTree("U", named("sequence", "toT"), link("U"), link("T"))):  "through the cycle T -> toU -> U -> toT -> T",
		station(named("sequence", "toD0"), doubling, eventTree("D40", end, link("D0"))):                    "more paths than the limit",
		station(named("rule", "D0")+end, rules, define("rule", "D40", "")):                                 "more steps than the limit",
		station(end, define("consequence", "C", named("initiating-event", "I")+named("sequence", "lost"))): `the sequence "lost"`,
		station(end, `<define-initiating-event-group name="G" event-tree="U">`+named("initiating-event", "I")+"</define-initiating-event-group>",
			eventTree("U", end)): "only one event tree",
	} {
		_, err := parser.Parse(text, forSequences)
		var fault *parser.Error
		require.ErrorAs(t, err, &fault, want)
		require.ErrorContains(t, err, want)
		require.Greater(t, fault.Line, 1, want)
	}
}

func TestSettingHouseEvents(t *testing.T) {
	read := func(name string) (*parser.Document, error) {
		options := parser.Options{Detail: &detail.Options{FaultTree: plant.Options{Set: map[string]bool{name: true}}}}
		return parser.Parse(tree(top("<and>@a@off</and>")), options)
	}
	doc, err := read("t.off")
	require.NoError(t, err)
	require.Equal(t, "1/10", probability(doc.Formula).RatString())
	_, err = read("offf")
	require.ErrorContains(t, err, `unknown house event "offf"; did you mean "off"`)
	_, err = read("a")
	require.ErrorContains(t, err, `"a" is a basic event`)
}

func FuzzEventTrees(f *testing.F) {
	f.Add(station(set("parameter", "p", "both", "#0.5") + fork("F", collect("@g")+end, times("$p")+end)))
	f.Add(station(named("rule", "r")+named("sequence", "L"), eventTree("U", end, define("sequence", "L", named("event-tree", "U"))),
		define("rule", "r", "<if>"+named("test-initiating-event", "I")+set("gate", "g", "backward", "@c")+"</if>"),
		define("consequence", "C", named("initiating-event", "I")+end), define("consequence-group", "G", named("consequence", "C"))))
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "include") || strings.Contains(text, "SYSTEM") || strings.Contains(text, "PUBLIC") {
			t.Skip("it would read other files")
		}
		for _, options := range []parser.Options{forSequences, {Signal: "I/S"}, {Signal: "G"}} {
			options.Format = parser.OpenPSA
			if doc, err := parser.Parse(text, options); err != nil {
				var fault *parser.Error
				require.ErrorAs(t, err, &fault)
			} else if options.Signal != "" {
				require.NotNil(t, doc.Detail.FaultTree.Tree(0))
			}
		}
	})
}
