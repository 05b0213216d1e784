package query

import (
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cfsat/cfsat/internal/source"
)

// Settings are the values of house events, by name.
type Settings map[string]bool

// Parse adds a list such as h=true,k=false.
func (s Settings) Parse(list string) error {
	for item := range strings.SplitSeq(list, ",") {
		name, word, _ := strings.Cut(item, "=")
		value, err := strconv.ParseBool(strings.TrimSpace(word))
		if name = strings.TrimSpace(name); err != nil || name == "" {
			return &FieldError{"set", fmt.Sprintf("expected NAME=true or NAME=false, found %q", source.Clip(item))}
		}
		if err := s.Add(name, value); err != nil {
			return err
		}
	}
	return nil
}

// Add sets an event that has no other value yet.
func (s Settings) Add(name string, value bool) error {
	name = norm.NFC.String(name)
	if earlier, isSet := s[name]; isSet && earlier != value {
		return &FieldError{"set", fmt.Sprintf("%q cannot be both true and false", name)}
	}
	s[name] = value
	return nil
}

// Key is equal for equal settings.
func (s Settings) Key() string {
	if len(s) == 0 {
		return ""
	}
	return fmt.Sprintf("%#v", s) // in the order of the names
}
