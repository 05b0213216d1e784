package main

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func linesOf(r io.Reader) (all []line) {
	lines := make(chan line, 10)
	readLines(r, lines)
	for close(lines); len(lines) > 0; {
		all = append(all, <-lines)
	}
	return all
}

func TestRequestsAsPeopleSaveThem(t *testing.T) {
	for _, text := range []string{"é\nb\n", "\ufeffé\r\n \r\nb", "\xff\xfe\xe9\x00\r\x00\n\x00b\x00"} {
		require.Equal(t, []line{{text: []byte("é")}, {text: []byte("b")}}, linesOf(strings.NewReader(text)), "%q", text)
	}
}

func TestALineDoesNotWaitForTheNext(t *testing.T) {
	r, w := io.Pipe()
	lines := make(chan line)
	go readLines(r, lines)
	_, err := io.WriteString(w, "x\n")
	require.NoError(t, err)
	require.Equal(t, line{text: []byte("x")}, <-lines)
	require.NoError(t, w.Close())
}

func TestALineThatIsTooLongSparesTheNext(t *testing.T) {
	var pieces []io.Reader
	for piece := strings.Repeat("x", 1<<20); len(pieces) <= maxLineBytes>>20; {
		pieces = append(pieces, strings.NewReader(piece))
	}
	lines := linesOf(io.MultiReader(append(pieces, strings.NewReader("\nb\n"))...))
	require.Equal(t, []line{{err: errLongLine}, {text: []byte("b")}}, lines)
}
