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

func TestModelIncludedInSeveralContainers(t *testing.T) {
	gate, unit := top("<and>@L.down@R.down</and>"), define("gate", "down", "@pump")+include("unit")
	public := func(name string) string {
		return define("component", name, `<define-gate name="down" role="private">@pump</define-gate>`+include("unit"))
	}
	pump := define("basic-event", "pump", "#0.1")
	for _, c := range []struct{ main, unit, want string }{
		{model(gate, private("L", unit), private("R", unit, include("unit"))), model(pump), "1/100"},
		{model(gate, private("L", unit), private("R", unit)), model(include("pump")), "1/100"},
		{model(gate, public("L"), public("R")), model(`<define-basic-event name="pump" role="private">#0.1</define-basic-event>`), "1/100"},
		{model(gate, public("L"), public("R")), model(pump), "1/10"},
	} {
		doc, err := readFiles(t, map[string]string{"main": c.main, "unit": c.unit, "pump": model(pump)}, "main")
		require.NoError(t, err, c)
		require.Equal(t, c.want, probability(doc.Formula).RatString(), c)
	}
}

func TestEscapedPaths(t *testing.T) {
	data := model(define("basic-event", "a", "#0.1"))
	for main, path := range map[string]string{
		model(top("@a"), `<include href="my%20dir/d%C3%A9"/>`):                       "my dir/dé",
		model(top("@a"), `<include href="50%25"/>`):                                  "50%25",
		model(top("@a"), `<include href="100%"/>`):                                   "100%",
		`<!DOCTYPE opsa-mef [<!ENTITY e SYSTEM "a%20b">]>` + model(top("@a"), "&e;"): "a b",
	} {
		doc, err := readFiles(t, map[string]string{"main": main, path: data}, "main")
		require.NoError(t, err, main)
		require.Equal(t, "1/10", probability(doc.Formula).RatString())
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
	nested := map[string]string{"main": model(include("f0")), "f30": model(strings.Repeat(" ", 1<<16))}
	for i := range 30 {
		next := include(fmt.Sprint("f", i+1))
		nested[fmt.Sprint("f", i)] = model(private("L", next), private("R", next))
	}
	for want, files := range map[string]map[string]string{
		"again and again":                        nested,
		`notes:1:1: the text "a,0.1" is not XML`: {"main": tree(top("@a"), include("notes")), "notes": "a,0.1"},
		`the text "and b" is not XML`:            {"main": tree(include("notes")), "notes": top("@a") + " and b"},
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
