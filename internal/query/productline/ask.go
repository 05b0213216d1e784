package productline

import (
	"context"
	"fmt"
	"io"
	"math"

	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/ask"
	"github.com/cfsat/cfsat/internal/query/comparison"
	"github.com/cfsat/cfsat/internal/query/render"
)

// Topics are this package's requests to ask.
var Topics = ask.Topics{
	"analyze": func(c *ask.Call) ask.Responder {
		c.NeedDetail(WithConstraints)
		c.TakeRequest()
		return respond(c, Analyze)
	},
	"why": func(c *ask.Call) ask.Responder {
		c.NeedDetail(WithConstraints)
		c.TakeAssumptions()
		if c.Flag("repair") {
			return respond(c, Repair)
		}
		return respond(c, Why)
	},
	"compare": func(c *ask.Call) ask.Responder {
		pair := comparison.TakePair(c)
		c.TakeRequest()
		return respond(c, pair.Compare)
	},
	"cover": askCover,
}

func askCover(c *ask.Call) ask.Responder {
	o := CoverOptions{Strength: int(c.Natural(2, "t", "strength")), Seed: c.Seed(), Start: c.FileOrText("start")}
	switch measure, partial := c.Flag("measure"), c.Flag("partial"); {
	case measure:
		return ask.Table(c, o.Measure)
	case partial:
		c.TakeRequest()
		return o.respondInTime
	}
	return ask.Table(c, o.Cover)
}

// respondInTime replies with the tests that there are when the request's time is up, and with their coverage.
func (o CoverOptions) respondInTime(ctx context.Context, q query.Question, w io.Writer, form render.Form) error {
	var latest Draft
	o.Report = func(d Draft) { latest = d }
	if suite, err := o.Cover(ctx, q); err == nil {
		latest = Draft{Listing: suite, Coverage: 1}
	} else if !ask.IsLate(err) || latest.Size == 0 {
		return err
	}
	fmt.Fprintf(w, `{"coverage":"%g","models":`, math.Floor(1000*latest.Coverage)/1000)
	if err := latest.Write(context.WithoutCancel(ctx), w, form); err != nil {
		return err
	}
	_, err := io.WriteString(w, "}")
	return err
}

// respond is for a result that is JSON, or text for a person.
func respond[T render.Table](c *ask.Call, answer func(context.Context, query.Question) (T, error)) ask.Responder {
	c.TakeForm(render.Text)
	return func(ctx context.Context, q query.Question, w io.Writer, form render.Form) error {
		result, err := answer(ctx, q)
		if err != nil {
			return err
		}
		return result.Write(ctx, w, form)
	}
}
