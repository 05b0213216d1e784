package ask

import (
	"encoding/json"

	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/source"
)

// FileOrText takes a further input: its path under a name, or its content under that name with "_text". It returns nil for neither.
func (c *Call) FileOrText(name string) *source.File {
	file, content := c.File(name), c.raw(name+"_text")
	if content == nil {
		return file
	}
	var text string
	if json.Unmarshal(content, &text) != nil {
		c.refuse(name+"_text", "a string", content)
	} else if file != nil {
		c.Fail(name, "it cannot go with %s_text", name)
	}
	file, err := source.Decode("<"+name+">", text)
	if err != nil {
		c.Fail(name+"_text", "%v", err)
	}
	return file
}

// Rebase makes the request one about another input, under the session's own flags.
// It must come before the fields that name variables are taken.
func (c *Call) Rebase(open func() (*query.Input, error)) {
	if c.err != nil {
		return
	}
	numbers := c.Base.Input.Options.Numbers
	in, err := open()
	if c.err = err; err != nil {
		return
	}
	in.Options.Numbers = c.session.Base.Input.Options.Numbers
	if q, err := in.Ask(c.session.Base.Request); err != nil {
		c.err = err
	} else {
		c.Base = q.Numbered(numbers)
	}
}
