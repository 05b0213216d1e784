package grammar

import (
	"io"

	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/stored"
)

// IsStored reports whether text looks like a stored grammar, whole or not.
func IsStored(text string) bool { return stored.Detect(text) }

// Read reads what WriteCFG wrote; name is for messages. It refuses a file that
// is cut, edited or of a newer format, with a *parser.Error.
func Read(r io.Reader, name string) (*Grammar, error) {
	file, err := source.Read(name, r)
	if err != nil {
		return nil, err
	}
	set, err := stored.Read(file)
	return (*Grammar)(set), err
}
