package faulttree

import "github.com/cfsat/cfsat/internal/query/ask"

// Topics are this package's requests to ask.
var Topics = ask.Topics{
	"cutsets": func(c *ask.Call) ask.Responder {
		return ask.Table(c, CutSetOptions{Number: c.Natural(-1, "n", "number"), MaxOrder: c.Natural(-1, "max_order"),
			Cutoff: c.Real("cutoff", 0), Count: c.Flag("count")}.CutSets)
	},
	"importance": func(c *ask.Call) ask.Responder { return ask.Table(c, ImportanceOf) },
	"sequences": func(c *ask.Call) ask.Responder {
		c.NeedDetail(ForSequences)
		return ask.Table(c, SequenceOptions{Consequences: c.Flag("consequences"), Exact: c.Flag("exact"), Labels: c.Flag("labels")}.Sequences)
	},
}
