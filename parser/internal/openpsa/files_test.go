package openpsa_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser"
)

func include(path string) string { return `<include file="` + path + `"/>` }

// readFiles writes the files to a fresh folder, and reads the given ones.
func readFiles(t *testing.T, files map[string]string, given ...string) (*parser.Document, error) {
	t.Chdir(t.TempDir())
	for path, text := range files {
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o755))
		require.NoError(t, os.WriteFile(path, []byte(expand(text)), 0o644))
	}
	if files["huge"] != "" {
		require.NoError(t, os.Truncate("huge", source.MaxBytes+1))
	}
	var inputs []parser.Input
	for _, path := range given {
		inputs = append(inputs, parser.Input{Name: path, Reader: strings.NewReader(expand(files[path]))})
	}
	return parser.ReadAll(inputs, parser.Options{Strict: true})
}

func TestIncludes(t *testing.T) {
	gate := top("<and>@a@L.x@R.x</and>")
	parts := private("L", include(`sub\part`)) + private("R", include("sub/part"))
	files := map[string]string{
		"plain":    model(gate, parts, include("sub/data"), include("sub/../sub/data")),
		"bare":     model(gate, parts),
		"xinclude": model(gate, parts, `<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="sub/data" xpointer="xpointer(/opsa-mef/*)"/>`),
		"entities": `<!DOCTYPE opsa-mef [<!ENTITY data SYSTEM "sub/data"><!ENTITY part SYSTEM "sub/part">]>` +
			model(gate, private("L", "&part;"), private("R", "&part;"), "&data;"),
		"sub/data":  model(define("basic-event", "a", "#0.1")),
		"sub/part":  define("basic-event", "x", include("value")),
		"sub/value": "#0.5",
	}
	for _, given := range []string{"plain", "xinclude", "entities", "bare sub/data", "plain sub/data", "sub/data plain"} {
		doc, err := readFiles(t, files, strings.Fields(given)...)
		require.NoError(t, err, given)
		require.Equal(t, "1/40", probability(doc.Formula).RatString(), given)
	}
}

func TestIncludeFaults(t *testing.T) {
	doubling := func(leaf string) map[string]string {
		files := map[string]string{"main": model(include("f0")), "f30": leaf}
		for i := range 30 {
			files[fmt.Sprint("f", i)] = strings.Repeat(include(fmt.Sprint("f", i+1)), 2)
		}
		return files
	}
	for want, files := range map[string]map[string]string{
		`main:1:11: cannot find the file "lost"`: {"main": model(include("lost"))},
		`other:1:11: "main" includes itself`:     {"main": model(include("other")), "other": model(include("./main"))},
		`"part" includes itself`:                 {"main": model(include("part")), "part": include("part")},
		`"e" refers to itself`:                   {"main": `<!DOCTYPE opsa-mef [<!ENTITY e SYSTEM "part">]>` + model("&e;"), "part": "&e;"},
		"larger than the limit of 1 GiB":         {"main": model(include("huge")), "huge": " "},
		"than the limit of 1000":                 doubling(""),
		"more than the limit of 16 MiB":          doubling(strings.Repeat(" ", 1<<20)),
		"only local files":                       {"main": model(include("scheme://data"))},
		"needs a file":                           {"main": model("<include/>")},
		"only whole files":                       {"main": model(`<include href="f" xpointer="element(/1/2)"/>`)},
		"part:1:4: bad XML":                      {"main": model(include("part")), "part": "<a>"},
	} {
		_, err := readFiles(t, files, "main")
		require.ErrorContains(t, err, want)
	}
}
