package ask

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/decimal"
	"github.com/cfsat/cfsat/internal/text/spell"
)

// member is a key of a JSON object, and its value.
type member struct {
	key   string
	value json.RawMessage
}

// is reports whether a member has one of some names. A hyphen may stand for an underscore.
func (m member) is(names ...string) bool {
	return slices.Contains(names, strings.ReplaceAll(m.key, "-", "_"))
}

// membersOf reads a JSON object. A map would lose one of two equal keys in silence.
func membersOf(object []byte) (members []member, err error) {
	decoder := json.NewDecoder(bytes.NewReader(object))
	if first, err := decoder.Token(); err != nil || first != json.Delim('{') {
		return nil, errors.New("it does not begin with {")
	}
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return members, err
		}
		m := member{key: fmt.Sprint(key)}
		if err := decoder.Decode(&m.value); err != nil {
			return members, err
		}
		members = append(members, m)
	}
	if _, err := decoder.Token(); err != nil {
		return members, errors.New("it does not end with }")
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return members, errors.New("more follows it on the line")
	}
	return members, nil
}

// fields is a JSON request, from which a question takes what it knows. It keeps the first fault for finish.
type fields struct {
	left  []member
	known []string
	err   error
}

func newFields(request []byte) *fields {
	if !utf8.Valid(request) {
		return &fields{err: errors.New("the request is not UTF-8")}
	}
	members, err := membersOf(request)
	if err != nil {
		err = fmt.Errorf(`a request is a JSON object such as {"ask": "count"}: %w`, err)
	}
	return &fields{left: members, err: err}
}

func (f *fields) Fail(name, format string, args ...any) {
	f.err = cmp.Or[error](f.err, &query.FieldError{Field: name, Cause: fmt.Sprintf(format, args...)})
}

// Has reports whether one of some fields is given, and not yet taken.
func (f *fields) Has(names ...string) bool {
	return slices.ContainsFunc(f.left, func(m member) bool { return m.is(names...) })
}

// take returns the value of a field under any of its names, or nil.
func (f *fields) take(names ...string) (value json.RawMessage) {
	f.known = append(f.known, names[0])
	f.left = slices.DeleteFunc(f.left, func(m member) bool {
		if !m.is(names...) {
			return false
		}
		if value != nil {
			f.Fail(names[0], "it is given twice")
		}
		value = m.value
		return true
	})
	return value
}

// raw is take, with null for no value.
func (f *fields) raw(names ...string) json.RawMessage {
	if value := f.take(names...); string(value) != "null" {
		return value
	}
	return nil
}

func (f *fields) refuse(name, expected string, found json.RawMessage) {
	f.Fail(name, "expected %s, found %s", expected, source.Clip(string(found)))
}

func field[T bool | string | float64](f *fields, expected string, value T, names ...string) T {
	if raw := f.raw(names...); raw != nil && json.Unmarshal(raw, &value) != nil {
		f.refuse(names[0], expected, raw)
	}
	return value
}

func (f *fields) Flag(name string) bool                   { return field(f, "true or false", false, name) }
func (f *fields) Text(name string) string                 { return field(f, "a string", "", name) }
func (f *fields) Real(name string, usual float64) float64 { return field(f, "a number", usual, name) }

// whole reads a number of up to that many bits. Some languages can only write it as 2.0, or as text.
func (f *fields) whole(bits int, names ...string) (n uint64, given bool) {
	raw := f.raw(names...)
	if raw == nil {
		return 0, false
	}
	text, _ := textOrNumber(raw)
	number, ok := decimal.Parse(text)
	if !ok || !number.IsInt() || number.Sign() < 0 || number.Num().BitLen() > bits {
		f.refuse(names[0], fmt.Sprintf("a whole number from 0 to 2^%d - 1", bits), raw)
		return 0, false
	}
	return number.Num().Uint64(), true
}

// Natural returns a whole number, or the usual value, which may be negative.
func (f *fields) Natural(usual int64, names ...string) int64 {
	if n, given := f.whole(32, names...); given {
		return int64(n)
	}
	return usual
}

func (f *fields) Seed() uint64 {
	if n, given := f.whole(64, "seed"); given {
		return n
	}
	return 1
}

// Choice returns one of some words, by default the first.
func Choice[T ~string](c *Call, name string, words ...T) T {
	word := T(cmp.Or(c.Text(name), string(words[0])))
	if !slices.Contains(words, word) {
		c.Fail(name, "expected one of %q, found %q", words, source.Clip(string(word)))
	}
	return word
}

// duration reads a text such as "30s", or a number of seconds.
func (f *fields) duration(name string, usual time.Duration) time.Duration {
	raw := f.raw(name)
	if raw == nil {
		return usual
	}
	var text string
	if seconds := 0.0; json.Unmarshal(raw, &seconds) == nil {
		text = fmt.Sprintf("%.9fs", seconds)
	} else {
		_ = json.Unmarshal(raw, &text) // what is no string is no duration either
	}
	d, err := time.ParseDuration(text)
	if err != nil || d < 0 {
		f.refuse(name, `a number of seconds, or a time such as "30s"`, raw)
	}
	return d
}

// finish returns the first fault. A field that nothing took is one, since it could have changed the answer.
func (f *fields) finish() error {
	if f.err != nil || len(f.left) == 0 {
		return f.err
	}
	key := f.left[0].key
	if slices.Contains([]string{"from", "strict", "memory", "threads", "stats", "output"}, key) {
		return &query.FieldError{Field: key, Cause: "it holds for all requests, so it is a flag of cfsat ask itself"}
	}
	if !slices.ContainsFunc(f.known, func(name string) bool { return spell.IsSlip(key, name) }) {
		return fmt.Errorf("unknown field %q; this question takes %s", source.Clip(key), strings.Join(f.known, ", "))
	}
	return errors.New(spell.Unknown("field", source.Clip(key), slices.Values(f.known)))
}
