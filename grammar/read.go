package grammar

import (
	"io"

	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/stored"
)

// IsStored reports whether text looks like a stored grammar, whole or not.
func IsStored(text string) bool { return stored.Detect(text) }

// Read reads what WriteCFG wrote; name is for messages. It refuses a file that
// is cut, edited, of a newer format, over a support or with complex weights, with a *parser.Error.
func Read(r io.Reader, name string) (*Grammar, error) {
	file, err := source.Read(name, r)
	if err != nil {
		return nil, err
	}
	set, definitions, err := stored.Read(file)
	if definitions != nil {
		return nil, file.Errorf(0, "the grammar spells only a support, which the command cfsat reads; store it without --support")
	}
	if err == nil && set.Notes().Imaginary != nil {
		return nil, file.Errorf(0, "the grammar's weights are complex, which only the command cfsat reads; store it with --unweighted")
	}
	return (*Grammar)(set), err
}
