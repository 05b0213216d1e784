package stochastic

import (
	"math"
	"math/big"
	"slices"
)

// lifetimes returns the laws by which a component is down at a time, which is their last argument.
func lifetimes() map[string]operation {
	periodic := law(": nothing may be negative, no probability above 1, and the tests must be further apart than they are long",
		periodicTest, 4, 5, 11)
	periodic.exact = exactPeriodicTest
	return map[string]operation{
		"exponential": law(": it takes a rate and a time, from 0 up",
			func(x []float64) float64 { return within(x[0], x[1]) }, 2),
		"GLM": law(": it takes a probability, and then two rates and a time, from 0 up",
			func(x []float64) float64 { return repairable(x[0], x[1], x[2], x[3]) }, 4),
		"Weibull": law(": it takes a positive scale and shape, and then a shift and a time, from 0 up",
			func(x []float64) float64 { return weibull(x[0], x[1], x[2], x[3]) }, 4),
		"periodic-test": periodic,
	}
}

func law(domain string, f func([]float64) float64, arities ...int) operation {
	return operation{arities: arities, domain: domain,
		exact: func(xs []*big.Rat) *big.Rat { return chance(f, xs) },
		quick: func(x []float64) float64 {
			for i := range x { // a normal distribution of a rate reaches below 0 now and then
				x[i] = max(x[i], 0)
			}
			return min(f(x), 1)
		}}
}

func chance(f func([]float64) float64, xs []*big.Rat) *big.Rat {
	if slices.ContainsFunc(xs, func(x *big.Rat) bool { return x.Sign() < 0 }) {
		return nil
	}
	return fromFloat(min(f(toFloats(xs)), 1)) // sums may round past 1
}

// within returns the chance that something that comes at a rate has come within a time.
func within(rate, time float64) float64 { return -math.Expm1(-rate * time) }

func repairable(onDemand, failure, repair, time float64) float64 {
	switch both := failure + repair; {
	case onDemand > 1:
		return math.NaN()
	case both == 0:
		return onDemand
	default:
		return failure/both*within(both, time) + onDemand*math.Exp(-both*time)
	}
}

func weibull(scale, shape, shift, time float64) float64 {
	if scale == 0 || shape == 0 {
		return math.NaN()
	}
	return within(1, math.Pow(max(time-shift, 0)/scale, shape))
}

// tested is a component whose failures show only in periodic tests.
type tested struct {
	failure, failureInTest, repair float64 // rates
	period, first, duration        float64 // of the tests
	breaking, detection            float64 // the chances that a test breaks it, and finds a failure
	badRestart                     float64 // the chance that it is broken after a repair
	usableInTest                   bool
}

// longForm is the number of arguments of a periodic test that takes time.
const longForm = 11

// schedule picks the arguments of a periodic test that say when it happens.
func schedule[T any](x []T) (period, first, time T) {
	if len(x) == longForm {
		return x[3], x[4], x[10]
	}
	return x[len(x)-3], x[len(x)-2], x[len(x)-1]
}

// exactPeriodicTest finds the period exactly, since the law jumps at a test. At its very start the
// period before it still lasts, as in SCRAM, but for the later tests of the long form.
func exactPeriodicTest(xs []*big.Rat) *big.Rat {
	period, first, time := schedule(xs)
	periods := quo(sub(time, first), period)
	if periods == nil {
		return nil
	}
	if len(xs) == longForm && periods.Sign() > 0 {
		periods = floor(periods)
	} else {
		periods = sub(neg(floor(neg(periods))), whole(1))
	}
	since := sub(sub(time, first), mul(periods, period))
	if since == nil {
		return nil
	}
	return chance(func(x []float64) float64 { return afterTests(x, periods.Num(), toFloat(since)) }, xs)
}

// periodicTest takes a time that is within rounding of a test for the test's.
func periodicTest(x []float64) float64 {
	const rounding = 1e-14
	period, first, time := schedule(x)
	periods := (time - first) / period
	if !(math.Abs(periods) < 1/rounding) {
		return math.NaN()
	}
	if nearest := math.Round(periods); math.Abs(nearest-periods)*period <= rounding*time {
		periods = nearest
	}
	past := math.Ceil(periods) - 1
	if len(x) == longForm && periods > 0 {
		past = math.Floor(periods)
	}
	return afterTests(x, big.NewInt(int64(past)), (periods-past)*period)
}

// afterTests is the law some time into a period, after so many whole ones. They are negative before the first test.
func afterTests(x []float64, periods *big.Int, since float64) float64 {
	period, first, time := schedule(x)
	c := tested{failure: x[0], repair: x[1], period: period, first: first, detection: 1, usableInTest: true}
	if len(x) == longForm {
		c.failureInTest, c.repair, c.breaking, c.duration = x[1], x[2], x[5], x[6]
		c.usableInTest, c.detection, c.badRestart = x[7] != 0, x[8], x[9]
	}
	switch {
	case c.duration > c.period || max(c.breaking, c.detection, c.badRestart) > 1:
		return math.NaN()
	case periods.Sign() < 0:
		return within(c.failure, time)
	case len(x) == 4: // repair takes no time
		return within(c.failure, since)
	}
	return c.down(periods, since)
}

// The states of a tested component.
const (
	working = iota
	failed
	inRepair
)

// chances are those of each state, and transitions those of going from each state to each.
type (
	chances     [3]float64
	transitions [3]chances
)

func (p chances) after(t transitions) (next chances) {
	for from, row := range t {
		for to, chance := range row {
			next[to] += p[from] * chance
		}
	}
	// Rounding would otherwise grow with the number of periods.
	total := next[working] + next[failed] + next[inRepair]
	return chances{next[working] / total, next[failed] / total, next[inRepair] / total}
}

func (t transitions) then(u transitions) transitions {
	return transitions{t[working].after(u), t[failed].after(u), t[inRepair].after(u)}
}

// down returns the chance that the component is unavailable some time into a period, after so many whole ones.
func (c tested) down(periods *big.Int, since float64) float64 {
	p := chances{working: 1}.after(c.running(c.first))
	power := c.testing(c.duration).then(c.running(c.period - c.duration))
	for bit := range periods.BitLen() {
		if periods.Bit(bit) == 1 {
			p = p.after(power)
		}
		power = power.then(power)
	}
	switch {
	case since > c.duration:
		p = p.after(c.testing(c.duration)).after(c.running(since - c.duration))
	case c.usableInTest:
		p = p.after(c.testing(since))
	default: // only one that came back from repair is not under test
		return 1 - p[inRepair]*c.repairing(since)[working]
	}
	return p[failed] + p[inRepair]
}

func (c tested) running(time float64) transitions {
	return transitions{{working: math.Exp(-c.failure * time), failed: within(c.failure, time)}, {failed: 1}, c.repairing(time)}
}

// testing leaves out a component that is in repair.
func (c tested) testing(time float64) transitions {
	breaks := c.breaking + (1-c.breaking)*within(c.failureInTest, time)
	return transitions{{1 - breaks, breaks * (1 - c.detection), breaks * c.detection}, {0, 1 - c.detection, c.detection}, c.repairing(time)}
}

func (c tested) repairing(time float64) chances {
	// It is repaired at some moment, and then lasts. This form holds up where the rates are close.
	span := time
	if gap := math.Abs(c.repair - c.failure); gap > 0 {
		span = within(gap, time) / gap
	}
	works := (1 - c.badRestart) * c.repair * span * math.Exp(-min(c.repair, c.failure)*time)
	return chances{works, max(within(c.repair, time)-works, 0), math.Exp(-c.repair * time)}
}
