package combined

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"github.com/stretchr/testify/require"
)

const exitBadInput, exitLimit = 2, 3

// door is a way to put a question, with its own options, beside the case's flags.
type door struct {
	name string
	ask  func(c *trial, command string, own []option) outcome
}

var (
	byCommand = door{"command", askCommand}
	byGrammar = door{"stored", askStoredGrammar}
	bySession = door{"ask", askSession}
	byJob     = door{"job", askJob}

	usualDoors = []door{byCommand, byGrammar, bySession}
)

// ask puts a question that must get an answer, and reads its JSON into reply.
func (c *trial) ask(reply any, command string, own ...option) {
	result := c.door.ask(c, command, own)
	require.Contains(c, []int{0, 10, 20}, result.code, result.messages)
	if bytes.HasPrefix(result.output, []byte("[")) { // a command prints a bare list where a session has a key
		result.output = fmt.Appendf(nil, `{"models":%s}`, result.output)
	}
	require.NoError(c, json.Unmarshal(result.output, reply), string(result.output))
	c.steps = append(c.steps, "# printed "+string(bytes.Join(bytes.Fields(result.output[:min(len(result.output), 600)]), nil)))
}

// requireRefusal puts a question that has no answer.
func (c *trial) requireRefusal(command string, own ...option) {
	result := c.door.ask(c, command, own)
	require.Equal(c, exitBadInput, result.code, "%s%s", result.output, result.messages)
	require.NotEmpty(c, result.messages)
}

func (c *trial) paths() []string { return each(c.files, func(f file) string { return f.name }) }

// arguments returns a command line.
func (c *trial) arguments(command string, paths []string, options ...[]option) []string {
	all := append(slices.Concat(options...), opt("threads", c.threads))
	return slices.Concat([]string{command}, paths, each(all, option.argument))
}

func askCommand(c *trial, command string, own []option) outcome {
	return c.run("", append(c.arguments(command, c.paths(), c.options, own), "--json")...)
}

// divideOptions gives each of the case's options to a first step or a second.
func (c *trial) divideOptions(mayWait func(option) bool) (first, second []option) {
	for _, o := range c.options {
		if oneIn(c.roll, 2) && mayWait(o) {
			second = append(second, o)
		} else {
			first = append(first, o)
		}
	}
	return first, second
}

func askStoredGrammar(c *trial, command string, own []option) outcome {
	first, second := c.divideOptions(func(o option) bool { return !o.first })
	if oneIn(c.roll, 2) {
		first = append(first, opt("support", true))
	}
	c.mustRun(append(c.arguments("grammar", c.paths(), first), "-o", "stored.cfg")...)
	return c.run("", append(c.arguments(command, []string{"stored.cfg"}, second, own), "--json")...)
}

func askSession(c *trial, command string, own []option) outcome {
	first, second := c.divideOptions(func(o option) bool { return o.name != "numbers" })
	if oneIn(c.roll, 3) {
		first = append(first, opt("no-keep", true))
	}
	fields := map[string]any{"ask": command}
	for _, o := range slices.Concat(second, own) {
		fields[o.name] = o.value
	}
	request, err := json.Marshal(fields)
	require.NoError(c, err)
	result := c.run(string(request), c.arguments("ask", c.paths(), first)...)
	var reply struct {
		Error string
		Limit bool
	}
	if result.code == 0 && json.Unmarshal(result.output, &reply) == nil && reply.Error != "" {
		require.NotContains(c, reply.Error, "internal error")
		c.excuseWidth(reply.Limit)
		result.messages, result.code = reply.Error, map[bool]int{false: exitBadInput, true: exitLimit}[reply.Limit]
	}
	return result
}

// askJob can only count.
func askJob(c *trial, _ string, own []option) outcome {
	parts := 1 + c.roll(4)
	c.mustRun(c.arguments("split", c.paths(), c.options, own, []option{opt("parts", parts), opt("dir", "job")})...)
	for part := range parts {
		c.mustRun(c.arguments("work", []string{"job", strconv.Itoa(part)})...)
	}
	return c.run("", append(c.arguments("merge", []string{"job"}, own), "--json")...)
}
