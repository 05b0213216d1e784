package parser_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/parser"
)

func TestTheLibraryNeverTakesARealPartForTheWeight(t *testing.T) {
	for _, line := range []string{"c p weight 1 0.5+0.5i 0", "c p weight 1 0.5 0.5 0", "c p complex 1 0.5 + -1i 0"} {
		_, err := parser.Parse("p cnf 1 0\n"+line, parser.Options{})
		require.ErrorContains(t, err, "this weight is complex", line)
	}
}
