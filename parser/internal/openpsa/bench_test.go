package openpsa_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/parser"
)

func BenchmarkFailureRates(b *testing.B) {
	var operands, events strings.Builder
	for i := range 20_000 {
		fmt.Fprintf(&operands, "@e%d\n", i)
		events.WriteString(define("basic-event", fmt.Sprint("e", i), fmt.Sprintf("<exponential>#%de-10<system-mission-time/></exponential>\n", i)))
	}
	text := model(top("<or>"+operands.String()+"</or>"), events.String())
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		_, err := parser.Parse(text, parser.Options{})
		require.NoError(b, err)
	}
}
