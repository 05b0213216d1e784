package openpsa_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/parser"
)

func withExpression(expression string, parameters ...string) string {
	return model(top("@x"), define("basic-event", "x", expression), strings.Join(parameters, ""))
}

func evaluate(t require.TestingT, expression string, options parser.Options) float64 {
	doc, err := parser.Parse(withExpression(expression), options)
	require.NoError(t, err, expression)
	p, _ := probability(doc.Formula).Float64()
	return p
}

func TestExactArithmetic(t *testing.T) {
	for expression, want := range map[string]string{
		"<sub>#1#0.6#0.3</sub>": "1/10", "<add>#0.1#0.2</add>": "3/10", "<mul>#0.1#0.1#3</mul>": "3/100", "<div>#1#3#2</div>": "1/6",
		"<abs><neg>#0.4</neg></abs>": "2/5", "<mod>#1#0.3</mod>": "1/10", "<neg><mod>#-1#0.3</mod></neg>": "1/10",
		"<pow>#0.1#3</pow>": "1/1000", "<pow>#3#-2</pow>": "1/9", "<ceil>#0.1</ceil>": "1", "<floor>#0.9</floor>": "0",
		"<min>#0.3#0.2</min>": "1/5", "<max>#0.3#0.2</max>": "3/10", "<mean>#0#0#1</mean>": "1/3", `<int value="1"/>`: "1",
		"<eq><add>#0.1#0.2</add>#0.3</eq>": "1", "<df>#1#1</df>": "0", "<lt>#1#1</lt>": "0", "<leq>#1#1</leq>": "1",
		"<gt>#2#1</gt>": "1", "<geq>#1#2</geq>": "0", "<and>#2<not>#0</not></and>": "1", `<or>#0<bool value="false"/></or>`: "0",
		"<ite>#0<div>#1#0</div>#0.5</ite>": "1/2", "<switch><case>#0#0.1</case><case>#1#0.2</case>#0.3</switch>": "1/5",
		"<switch>#0.3</switch>": "3/10", `<div><system-mission-time unit="years"/>#4</div>`: "1/4",

		"<uniform-deviate>#0.1#0.2</uniform-deviate>": "3/20", "<normal-deviate>#0.1#5</normal-deviate>": "1/10",
		"<lognormal-deviate>#0.1#3#0.95</lognormal-deviate>": "1/10", "<gamma-deviate>#2#0.1</gamma-deviate>": "1/5",
		"<beta-deviate>#1#3</beta-deviate>": "1/4", "<histogram>#1<bin>#2#0.4</bin><bin>#5#0.8</bin></histogram>": "7/10",
	} {
		requireProbability(t, want, withExpression(expression))
	}
}

func TestFunctions(t *testing.T) {
	for expression, want := range map[string]float64{
		"<sin><div><pi/>#6</div></sin>": 0.5, "<cos><acos>#0.3</acos></cos>": 0.3, "<tan><atan>#0.3</atan></tan>": 0.3,
		"<asin>#0.5</asin>": math.Pi / 6, "<sub><cosh>#1</cosh><sinh>#1</sinh></sub>": 1 / math.E, "<tanh>#1</tanh>": 0.7615941559557649,
		"<log>#2</log>": math.Ln2, "<log10>#2</log10>": math.Ln2 / math.Ln10, "<sqrt>#0.25</sqrt>": 0.5, "<pow>#0.25#0.5</pow>": 0.5,
		"<exp>#-1</exp>": 1 / math.E, "<sub>#1<exp>#-1e-20</exp></sub>": 1e-20,
		"<lognormal-deviate>#-3#2</lognormal-deviate>": 1 / math.E,

		"<exponential>#1e-30#10</exponential>":                   1e-29,
		"<exponential>#1e-4<system-mission-time/></exponential>": 1 - math.Exp(-0.876),
		"<GLM>#0.1#0.01#0.04#20</GLM>":                           0.2 - 0.1/math.E,
		"<GLM>#0.1#0#0#20</GLM>":                                 0.1,
		"<Weibull>#100#2#50#250</Weibull>":                       1 - math.Exp(-4),
		"<periodic-test>#0.01#100#50#30</periodic-test>":         1 - math.Exp(-0.3),
		"<periodic-test>#0.01#100#50#470</periodic-test>":        1 - math.Exp(-0.2),
		"<periodic-test>#1#0.1#0#0.3</periodic-test>":            1 - math.Exp(-0.1),
		"<periodic-test>#0.01#1e9#100#50#1e15</periodic-test>":   1 - math.Exp(-0.5),
	} {
		require.InEpsilon(t, want, evaluate(t, expression, parser.Options{}), 1e-10, expression)
	}
	require.Zero(t, evaluate(t, "<Weibull>#100#2#50#20</Weibull>", parser.Options{}))
	for _, hours := range []float64{0, 0.25} {
		require.InDelta(t, hours, evaluate(t, "<system-mission-time/>", parser.Options{MissionTime: &hours}), 0)
	}
	_, err := parser.Parse(tree(top("@a")), parser.Options{MissionTime: new(-1.0)})
	require.ErrorContains(t, err, "the mission time must be")
}

// The values are SCRAM's.
func TestAtTheInstantOfALongTest(t *testing.T) {
	for usable, want := range []float64{1, 0.0189565} {
		expression := fmt.Sprintf("<periodic-test>#1e-5#1e-5#0.1#720#120#0.01#20#%d#0.9#0.01<mission-time/></periodic-test>", usable)
		require.InDelta(t, want, evaluate(t, expression, parser.Options{}), 1e-7)
	}
}

// The standard's Markov graphs, in small steps of time.
func TestPeriodicTestBySimulation(t *testing.T) {
	const steps = 2000 // in an hour
	oracle.Check(t, 30, func(t require.TestingT, roll oracle.Dice) {
		tenths := func() float64 { return float64(roll(11)) / 10 }
		failure, inTest, repair, breaking, detection, badRestart := tenths(), tenths(), tenths(), tenths(), tenths(), tenths()
		period, first, usable, hours := 1+roll(3), roll(3), roll(2), roll(9)
		duration := roll(period + 1)
		working, failed, repairing, underTest, found := 1.0, 0.0, 0.0, 0.0, 0.0
		for step := range hours*steps + steps/2 {
			phase := (step - first*steps) % (period * steps)
			if step >= first*steps && phase == 0 {
				working, repairing = working+underTest, repairing+found
				broken := failed + working*breaking
				working, underTest, failed, found = 0, working*(1-breaking), broken*(1-detection), broken*detection
			}
			if step >= first*steps && phase == duration*steps {
				working, underTest, repairing, found = working+underTest, 0, repairing+found, 0
			}
			fails, breaks, repaired := working*failure/steps, underTest*inTest/steps, repairing*repair/steps
			working, underTest, repairing = working-fails+repaired*(1-badRestart), underTest-breaks, repairing-repaired
			failed, found = failed+fails+breaks*(1-detection)+repaired*badRestart, found+breaks*detection
		}
		expression := fmt.Sprintf("<periodic-test>#%v#%v#%v#%v#%v#%v#%v#%v#%v#%v#%v.5</periodic-test>",
			failure, inTest, repair, period, first, breaking, duration, usable, detection, badRestart, hours)
		require.InDelta(t, 1-working-underTest*float64(usable), evaluate(t, expression, parser.Options{}), 1e-3, expression)
	})
}

func chain(length int, first, step string) (parameters []string) {
	for i := range length {
		parameters = append(parameters, define("parameter", fmt.Sprint("p", i), strings.ReplaceAll(step, "NEXT", fmt.Sprintf(`<parameter name="p%d"/>`, i+1))))
	}
	return append(parameters, define("parameter", fmt.Sprint("p", length), first))
}

func TestExpressionFaults(t *testing.T) {
	requireProbability(t, "0", withExpression("$p0", chain(200, "#0.9", "<mul>NEXTNEXT</mul>")...))
	requireFaults(t, map[string]string{
		withExpression("#1.1"):                                              `the probability of "x" must be a number from 0 to 1, not "1.1"`,
		withExpression("<add>#1#0.5</add>"):                                 `not "1.5"`,
		withExpression(`<float value="NaN"/>`):                              "must be a number",
		withExpression("#0.1#0.2"):                                          "needs exactly one expression",
		withExpression("$p"):                                                `"p" is used but never defined`,
		withExpression("$p", define("parameter", "p", "<neg>$p</neg>")):     `"p" depends on itself`,
		withExpression("<div>#1#0#2</div>"):                                 "<div> has no finite value for [1 0 2]",
		withExpression("<log>#0</log>"):                                     "no finite value",
		withExpression("<pow>#9#1e300</pow>"):                               "no finite value",
		withExpression("<exponential/>"):                                    "<exponential> cannot have 0 arguments",
		withExpression("<exponential>#-1#-1</exponential>"):                 "from 0 up",
		withExpression("<periodic-test>#1#0#1#2</periodic-test>"):           "no finite value",
		withExpression("<histogram>#1<bin>#1#1</bin></histogram>"):          "rising bounds",
		withExpression("<histogram>#1#2</histogram>"):                       "each <bin>",
		withExpression("<switch>#1#2</switch>"):                             "each <case>",
		withExpression(`<test-initiating-event name="i"/>`):                 "<test-initiating-event> is not supported",
		withExpression("$p0", chain(200, "#1.1", "<mul>NEXTNEXT</mul>")...): "no finite value",
		withExpression("$p0", chain(20, "#1", strings.Repeat("<abs>", 5000)+"NEXT"+strings.Repeat("</abs>", 5000))...):        "limit of 100000",
		withExpression(`<parameter name="p" unit="hours"/>`, `<define-parameter name="p" unit="years">#1</define-parameter>`): "not converted",
	})
}
