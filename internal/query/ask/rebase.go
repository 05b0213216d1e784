package ask

import "github.com/cfsat/cfsat/internal/query"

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
