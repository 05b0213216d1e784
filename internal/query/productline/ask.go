package productline

import (
	"context"
	"io"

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
	"cover": func(c *ask.Call) ask.Responder {
		return ask.Table(c, CoverOptions{Strength: int(c.Natural(2, "t", "strength")), Seed: c.Seed()}.Cover)
	},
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
