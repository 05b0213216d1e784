package main

import (
	"bytes"
	"io"
	"testing"
)

func TestProgressIsErasedBeforeAResult(t *testing.T) {
	var terminal bytes.Buffer
	out := &output{to: &terminal, eraseProgress: func() { terminal.WriteString("erased, ") }}
	if _, err := io.WriteString(out, "42"); err != nil {
		t.Fatal(err)
	}
	if got, want := terminal.String(), "erased, 42"; got != want {
		t.Errorf("the terminal got %q, want %q", got, want)
	}
}
