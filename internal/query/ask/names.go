package ask

// Names takes a field that names variables. It returns nil if the request lacks it.
func (c *Call) Names(field string) []string {
	raw := c.raw(field)
	if raw == nil {
		return nil
	}
	return append(c.lists(field, raw), "") // an empty list is a list too
}
