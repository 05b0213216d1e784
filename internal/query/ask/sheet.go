package ask

import (
	"encoding/csv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cfsat/cfsat/internal/source"
)

// Column takes a field that names a sheet, or is an object that stands for a sheet
// of one column with that title. It returns nil if the field is not given.
func (c *Call) Column(name, title string) *source.File {
	raw := c.raw(name)
	if raw == nil {
		return nil
	}
	if raw[0] != '{' {
		return c.file(name, `an object such as {"a": 2.5}`, raw)
	}
	rows := [][]string{{"", title}}
	members, _ := membersOf(raw) // it was read as part of the request
	for _, m := range members {
		number, _ := textOrNumber(m.value)
		rows = append(rows, []string{norm.NFC.String(m.key), number})
	}
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll(rows) // writing to a string cannot fail
	return &source.File{Name: name, Text: text.String()}
}
