package models

import (
	"github.com/cfsat/cfsat/internal/query/ask"
	"github.com/cfsat/cfsat/internal/query/render"
)

// Topics are this package's requests to ask.
var Topics = ask.Topics{
	"models": func(c *ask.Call) ask.Responder { return ask.Table(c, takeOptions(c, -1).All) },
	"sample": func(c *ask.Call) ask.Responder { return ask.Table(c, takeOptions(c, 1).Samples) },
	"best":   askBest,
	"marginals": func(c *ask.Call) ask.Responder {
		return ask.Table(c, MarginalOptions{Exact: c.Flag("exact"), Shares: c.Flag("shares"), Only: c.Names("only")}.Marginals)
	},
	"grammar": func(c *ask.Call) ask.Responder {
		c.TakeRequest()
		c.TakeForm("cfg", render.DOT, "nnf", "d4")
		return GrammarOptions{Support: c.Flag("support")}.Write
	},
}

func takeOptions(c *ask.Call, usual int64) Options {
	return Options{Number: c.Natural(usual, "n", "number"), Seed: c.Seed(), inReply: true}
}
