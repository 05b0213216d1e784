// Package standin lets cfsat stand in for another counter or compiler: it reads that
// tool's command line, and writes the files and lines that its callers expect.
// docs/other-tools.md lists the callers.
package standin

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/query/counting"
)

// Call is what a tool's command line asks for.
type Call struct {
	Input   string        // the path of a DIMACS file
	Output  string        // the path of the circuit, if one is to be written
	Timeout time.Duration // 0 for none
	// Late is what the tool prints at its time limit, and still exits 0.
	Late string

	hiddenIn   string // the path of c2d's list of variables to quantify away
	projects   bool   // the tool reads "c p show", which most skip
	columns    int    // how many weights each "c p weight" line has; 0 if the tool skips those lines
	labels     bool   // those lines name the literals of the circuit
	circuit    func(io.Writer, *rules.Set) error
	writeLines func(io.Writer, []counting.Total) // a total for each column, or the one count
}

// tools has each tool's reader of a command line.
var tools = map[string]func(*arguments) Call{"dsharp": dsharp, "c2d": c2d, "d4": d4, "sharpSAT": sharpSAT}

// Named returns the tool that a program of this name is, or "". Callers know some by other names.
func Named(program string) string {
	name := strings.TrimSuffix(filepath.Base(program), ".exe")
	name = cmp.Or(map[string]string{"cnf2dDNNF": "c2d", "c2d_linux": "c2d", "d4_static": "d4", "sharpsat": "sharpSAT"}[name], name)
	if tools[name] == nil {
		return ""
	}
	return name
}

// Parse reads a command line of a tool that Named has returned.
func Parse(tool string, words []string) (Call, error) {
	a := &arguments{left: slices.Clone(words)}
	c := tools[tool](a)
	for _, word := range a.left {
		switch {
		case strings.HasPrefix(word, "-"):
			a.fail("%s is not supported, and ignoring it could change the answer", word)
		case c.Input != "":
			a.fail("there is one input, and here are %s and %s", c.Input, word)
		}
		c.Input = word
	}
	if c.Input == "" {
		a.fail("the input file is missing")
	}
	if a.err != nil {
		return c, fmt.Errorf("as %s: %w", tool, a.err)
	}
	return c, nil
}

// arguments is a command line, from which a tool takes the flags that it knows. It keeps the first fault.
type arguments struct {
	left []string
	err  error
}

func (a *arguments) fail(format string, args ...any) {
	a.err = cmp.Or(a.err, fmt.Errorf(format, args...))
}

// flag takes some flags without values, and reports whether any was there.
func (a *arguments) flag(names ...string) bool {
	before := len(a.left)
	a.left = slices.DeleteFunc(a.left, func(word string) bool { return slices.Contains(names, word) })
	return len(a.left) < before
}

// value takes some flags whose values follow a space or =, and returns the last value.
func (a *arguments) value(names ...string) (value string) {
	var rest []string
	for i := 0; i < len(a.left); i++ {
		name, attached, isAttached := strings.Cut(a.left[i], "=")
		if !slices.Contains(names, name) {
			rest = append(rest, a.left[i])
			continue
		}
		if value = attached; !isAttached && i+1 < len(a.left) {
			i++
			value = a.left[i]
		}
		if value == "" {
			a.fail("%s needs a value", name)
		}
	}
	a.left = rest
	return value
}

// number is 0 if the flag is not given.
func (a *arguments) number(name string) int {
	text := cmp.Or(a.value(name), "0")
	n, err := strconv.ParseUint(text, 10, 31)
	if err != nil {
		a.fail("%s needs a whole number, not %q", name, text)
	}
	return int(n)
}
