package query

import (
	"encoding/json"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/decimal"
)

// request takes the fields that narrow, project and weigh the models.
func (f *fields) request(base Request, names resolver, readFile func(string) (*source.File, error)) Request {
	r := Request{Assume: f.assumptions(names), NoProject: f.lasting("no_project", base.NoProject), Unweighted: f.lasting("unweighted", base.Unweighted),
		Engine: choice(f, "engine", "", compile.Auto, compile.Pushdown, compile.Tables, compile.Search)}
	if raw := f.raw("project"); raw != nil {
		// An empty list is a projection too.
		if r.Project = append(f.lists("project", raw, names), ""); r.NoProject {
			f.fail("project", "it cannot go with no_project")
		}
	}
	raw := f.raw("weights")
	var path string
	switch {
	case raw == nil:
	case r.Unweighted:
		f.fail("weights", "it cannot go with unweighted")
	case raw[0] == '{':
		r.weighed = f.weights(raw, names)
	case readFile == nil || json.Unmarshal(raw, &path) != nil:
		f.refuse("weights", `an object such as {"a": 0.25}`, raw)
	default:
		var err error
		if r.Weights, err = readFile(path); err != nil {
			f.fail("weights", "%v", err)
		}
	}
	return r
}

// lasting takes a flag that no request can take back once the session has it.
func (f *fields) lasting(name string, held bool) bool {
	isDenied := slices.ContainsFunc(f.left, func(m member) bool { return m.is(name) && string(m.value) == "false" })
	if held && isDenied {
		f.fail(name, "it cannot be false, since it is a flag of cfsat ask itself here")
	}
	return f.flag(name)
}

// assumptions takes literals, or a model as replies give it.
func (f *fields) assumptions(names resolver) (lists []string) {
	raw := f.raw("assume")
	if raw == nil || raw[0] != '{' {
		return f.lists("assume", raw, names)
	}
	members, _ := membersOf(raw) // it was read as part of the request
	for _, m := range members {
		switch string(m.value) {
		case "true":
			lists = append(lists, strconv.Quote(norm.NFC.String(m.key)))
		case "false":
			lists = append(lists, "-"+strconv.Quote(norm.NFC.String(m.key)))
		default:
			f.refuse("assume", "true or false for "+strconv.Quote(m.key), m.value)
		}
	}
	return lists
}

// lists reads an array of names and numbers, or one of them.
func (f *fields) lists(name string, raw json.RawMessage, names resolver) (lists []string) {
	var items []json.RawMessage
	if raw != nil && json.Unmarshal(raw, &items) != nil {
		items = []json.RawMessage{raw}
	}
	for _, item := range items {
		text, ok := textOrNumber(item)
		if !ok {
			f.refuse(name, "names or numbers of variables", item)
		}
		lists = append(lists, names.asList(text))
	}
	return lists
}

func textOrNumber(raw json.RawMessage) (text string, ok bool) {
	if raw[0] == '"' {
		err := json.Unmarshal(raw, &text)
		return text, err == nil
	}
	return string(raw), raw[0] == '-' || '0' <= raw[0] && raw[0] <= '9'
}

// asList quotes a text that is just one literal, whose name a list might cut at a comma or a space.
func (r resolver) asList(text string) string {
	text = norm.NFC.String(text)
	if name, negated := strings.CutPrefix(text, "-"); negated {
		if _, known := r.lookup(name); known {
			return "-" + strconv.Quote(name)
		}
	}
	if _, known := r.lookup(text); known {
		return strconv.Quote(text)
	}
	return text
}

// weighed is a list of literals, and the weight of each.
type weighed struct {
	list   string
	weight *big.Rat
}

func (f *fields) weights(object json.RawMessage, names resolver) []weighed {
	members, _ := membersOf(object) // it was read as part of the request
	all := make([]weighed, len(members))
	for i, m := range members {
		text, _ := textOrNumber(m.value)
		weight, ok := decimal.Parse(text)
		if all[i] = (weighed{names.asList(m.key), weight}); !ok {
			f.refuse("weights", `a number, or a fraction such as "1/3", for `+strconv.Quote(m.key), m.value)
		}
	}
	return all
}
