package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/cfsat/cfsat/internal/engine"
	"github.com/cfsat/cfsat/internal/engine/race"
)

// gauge shows the progress of the plan that has worked most. A nil gauge shows nothing.
type gauge struct {
	show    func(share float64)
	narrate race.Narrator

	mutex sync.Mutex // plans may run at once
	most  race.Cost
}

// gauge weighs a part by its variables.
func (c *compilation[V]) gauge(variables int) *gauge {
	narrate := race.NarratorOf(c.ctx)
	if c.Progress == nil && narrate == nil {
		return nil
	}
	return &gauge{narrate: narrate, show: func(share float64) {
		if c.Progress != nil {
			c.Progress((float64(c.finished) + share*float64(variables)) / float64(max(c.variables, 1)))
		}
	}}
}

// telling returns the meter of a plan that knows its share itself, and where to tell that.
func (g *gauge) telling(meter race.Meter) (race.Meter, func(share float64)) {
	if g == nil {
		return meter, func(float64) {}
	}
	total := race.Cost(0)
	metered := func(done, left race.Cost) error {
		g.mutex.Lock()
		total += done
		g.most = max(g.most, total)
		g.mutex.Unlock()
		return meter(done, left)
	}
	return metered, func(share float64) {
		g.mutex.Lock()
		defer g.mutex.Unlock()
		if total >= g.most {
			g.show(share)
		}
	}
}

// estimating returns the meter of a plan whose estimates give its share.
func (g *gauge) estimating(meter race.Meter) race.Meter {
	meter, tell := g.telling(meter)
	total := race.Cost(0)
	return func(done, left race.Cost) error {
		total += done
		tell(total / max(total+left, 1))
		return meter(done, left)
	}
}

// narrating returns the meter of a race that tells its standings as its work grows.
func (g *gauge) narrating(meter race.Meter, r *race.Race) race.Meter {
	if g == nil || g.narrate == nil {
		return meter
	}
	const growth = 1.25
	total, next := race.Cost(0), race.Cost(10*time.Millisecond)
	return func(done, left race.Cost) error {
		if total += done; total > next {
			next = growth * total
			g.narrate(explain(r.Standings()))
		}
		return meter(done, left)
	}
}

// explain says which plan won a race, if one has, and how those that worked most stand.
func explain(standings []race.Standing) string {
	const listed = 3
	var phrases []string
	if i := slices.IndexFunc(standings, func(s race.Standing) bool { return s.Won }); i >= 0 {
		phrases = append(phrases, fmt.Sprintf("%s cost %s%s", standings[i].Name, spellCost(standings[i].Done), spellThreads(standings[i])))
	}
	others := slices.DeleteFunc(slices.Clone(standings), func(s race.Standing) bool { return s.Won || s.Done == 0 })
	slices.SortStableFunc(others, func(a, b race.Standing) int { return cmp.Compare(b.Done, a.Done) })
	tried := len(phrases) + len(others)
	for _, s := range others[:min(len(others), listed)] {
		if s.Quit != nil {
			phrases = append(phrases, fmt.Sprintf("%s gave up after %s", s.Name, spellCost(s.Done)))
		} else {
			phrases = append(phrases, fmt.Sprintf("%s had %s left after %s", s.Name, spellCost(s.Left), spellCost(s.Done)))
		}
	}
	return fmt.Sprintf("%s; %d of %d plans were tried", strings.Join(phrases, "; "), tried, len(standings))
}

func spellThreads(s race.Standing) string {
	if s.Span >= s.Done {
		return ""
	}
	return fmt.Sprintf(" on %.1f threads", s.Done/s.Span)
}

func spellCost(cost race.Cost) string {
	if cost < float64(time.Second) {
		return fmt.Sprintf("%.3g ms", cost/float64(time.Millisecond))
	}
	return fmt.Sprintf("%.3g s", cost/float64(time.Second))
}

func partOf[V any](path Path, r engine.Result[V]) Part {
	part := Part{Path: path, Satisfiable: r.Satisfiable, States: r.States, Width: r.Width, Decisions: r.Decisions, Conflicts: r.Conflicts}
	if r.HandedOver > 0 {
		part.Reason = fmt.Sprintf("; other engines took %d of the search's components", r.HandedOver)
	}
	return part
}
