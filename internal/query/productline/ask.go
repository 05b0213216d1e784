package productline

import "github.com/cfsat/cfsat/internal/query/ask"

// Topics are this package's requests to ask.
var Topics = ask.Topics{
	"cover": func(c *ask.Call) ask.Responder {
		return ask.Table(c, CoverOptions{Strength: int(c.Natural(2, "t", "strength")), Seed: c.Seed()}.Cover)
	},
}
