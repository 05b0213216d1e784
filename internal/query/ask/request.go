package ask

import (
	"cmp"
	"encoding/json"
	"iter"
	"maps"
	"slices"
	"strconv"

	"golang.org/x/text/unicode/norm"

	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/decimal"
)

// TakeRequest takes the fields that narrow, project and weigh the models.
func (c *Call) TakeRequest() {
	c.TakeAssumptions()
	r, base := &c.request, c.Base.Request
	r.NoProject, r.Unweighted = c.lasting("no_project", base.NoProject), c.lasting("unweighted", base.Unweighted)
	r.Engine = Choice(c, "engine", "", plan.Auto, plan.Pushdown, plan.Tables, plan.Search)
	if raw := c.raw("project"); raw != nil {
		// An empty list is a projection too.
		if r.Project = append(c.lists("project", raw), ""); r.NoProject {
			c.Fail("project", "it cannot go with no_project")
		}
	}
	if r.ProjectFiles = c.files("project_file"); r.ProjectFiles != nil && r.NoProject {
		c.Fail("project_file", "it cannot go with no_project")
	}
	raw := c.raw("weights")
	switch {
	case raw == nil:
	case r.Unweighted:
		c.Fail("weights", "it cannot go with unweighted")
	case raw[0] == '{':
		r.Weighed = c.weights(raw)
	default:
		r.Weights = c.file("weights", `an object such as {"a": 0.25}`, raw)
	}
}

// File takes a field that names a file, and returns nil if it is not given.
func (c *Call) File(name string) *source.File {
	raw := c.raw(name)
	if raw == nil {
		return nil
	}
	return c.file(name, "the path of a file", raw)
}

// files takes a field that names a file, or several.
func (c *Call) files(name string) (all []*source.File) {
	for _, item := range itemsOf(c.raw(name)) {
		all = append(all, c.file(name, "the path of a file", item))
	}
	return all
}

func (c *Call) file(name, expected string, raw json.RawMessage) *source.File {
	var path string
	if c.session.ReadFile == nil || json.Unmarshal(raw, &path) != nil || path == "" {
		c.refuse(name, expected, raw)
		return nil
	}
	file, err := c.session.ReadFile(path)
	if err != nil {
		c.Fail(name, "%v", err)
	}
	return file
}

// lasting takes a flag that no request can take back once the session has it.
func (c *Call) lasting(name string, held bool) bool {
	isDenied := slices.ContainsFunc(c.left, func(m member) bool { return m.is(name) && string(m.value) == "false" })
	if held && isDenied {
		c.Fail(name, "it cannot be false, since it is a flag of cfsat ask itself here")
	}
	return c.Flag(name)
}

// TakeAssumptions takes the fields that only narrow the models.
func (c *Call) TakeAssumptions() {
	r, base := &c.request, c.Base.Request
	c.takeAssume()
	r.AssumeFiles, r.Complete, r.Concrete = c.files("assume_file"), c.lasting("complete", base.Complete), c.lasting("concrete", base.Concrete)
}

// takeAssume takes literals, or a model as replies give it.
func (c *Call) takeAssume() {
	raw := c.raw("assume")
	if raw == nil || raw[0] != '{' {
		c.request.Assume = c.lists("assume", raw)
		return
	}
	for name, value := range c.truths("assume", raw) {
		literal := strconv.Quote(norm.NFC.String(name))
		if !value {
			literal = "-" + literal
		}
		c.request.Assume = append(c.request.Assume, literal)
	}
}

// settings takes house events, as an object or as the flag's text. They prevail over the session's.
func (f *fields) settings(base query.Settings) query.Settings {
	raw, own := f.raw("set"), query.Settings{}
	var list string
	switch {
	case raw == nil:
		return base
	case raw[0] == '{':
		for name, value := range f.truths("set", raw) {
			f.err = cmp.Or(f.err, own.Add(name, value))
		}
	case json.Unmarshal(raw, &list) == nil:
		f.err = cmp.Or(f.err, own.Parse(list))
	default:
		f.refuse("set", `an object such as {"h": true}`, raw)
	}
	all := query.Settings{}
	maps.Copy(all, base)
	maps.Copy(all, own)
	return all
}

// truths yields the members of an object, which must be true or false.
func (f *fields) truths(name string, object json.RawMessage) iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		members, _ := membersOf(object) // it was read as part of the request
		for _, m := range members {
			if word := string(m.value); word != "true" && word != "false" {
				f.refuse(name, "true or false for "+strconv.Quote(m.key), m.value)
			} else if !yield(m.key, word == "true") {
				return
			}
		}
	}
}

// lists reads an array of names and numbers, or one of them.
func (c *Call) lists(name string, raw json.RawMessage) (lists []string) {
	for _, item := range itemsOf(raw) {
		text, ok := textOrNumber(item)
		if !ok {
			c.refuse(name, "names or numbers of variables", item)
		}
		lists = append(lists, c.Base.AsList(text))
	}
	return lists
}

// itemsOf takes a value that is no array for an array of itself.
func itemsOf(raw json.RawMessage) (items []json.RawMessage) {
	if raw != nil && json.Unmarshal(raw, &items) != nil {
		return []json.RawMessage{raw}
	}
	return items
}

func textOrNumber(raw json.RawMessage) (text string, ok bool) {
	if raw[0] == '"' {
		err := json.Unmarshal(raw, &text)
		return text, err == nil
	}
	return string(raw), raw[0] == '-' || '0' <= raw[0] && raw[0] <= '9'
}

func (c *Call) weights(object json.RawMessage) []query.Weight {
	members, _ := membersOf(object) // it was read as part of the request
	all := make([]query.Weight, len(members))
	for i, m := range members {
		text, _ := textOrNumber(m.value)
		value, ok := decimal.Parse(text)
		if all[i] = (query.Weight{Literal: c.Base.AsList(m.key), Value: value}); !ok {
			all[i].Value, all[i].Imaginary, ok = decimal.ParseComplex(text)
		}
		if !ok {
			c.refuse("weights", `a number, or a text such as "1/3" or "1-2i", for `+strconv.Quote(m.key), m.value)
		}
	}
	return all
}
