package combined

import (
	"encoding/json"

	"github.com/stretchr/testify/require"
)

// conversionQuestions write the input in another form, which must count the same.
var conversionQuestions = []question{
	{name: "cnf", doors: []door{byCommand}, suits: isPlain, check: checkCNF},
	{name: "nnf", flags: withAssume | withProject | withEngine, doors: []door{byCommand}, suits: isPlain, check: checkNNF},
}

func isPlain(in *input) bool { return in.weights == nil }

func checkCNF(c *trial) {
	rename := opt("rename", pick(c.roll, []string{"auto", "tseitin", "polarity", "greedy"}))
	c.requireSameCount("cnf", rename, opt("preserve", pick(c.roll, []string{"sat", "count"})))
}

func checkNNF(c *trial) { c.requireSameCount("grammar", opt("to", "nnf")) }

func (c *trial) requireSameCount(command string, own ...option) {
	c.mustRun(append(c.arguments(command, c.paths(), c.options, own), "-o", "converted")...)
	var reply struct{ Count string }
	require.NoError(c, json.Unmarshal([]byte(c.mustRun("count", "converted", "--json")), &reply))
	c.requireNumber(c.total(c.models()), reply.Count, true)
}
