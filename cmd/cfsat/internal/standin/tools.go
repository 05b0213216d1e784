package standin

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/cfsat/cfsat/internal/ddnnf"
	"github.com/cfsat/cfsat/internal/query/counting"
)

// A flag whose result is dropped tunes the tool's own search, or asks for what our circuits always are, such as smooth.

func dsharp(a *arguments) Call {
	c := Call{Output: a.value("-Fnnf"), Timeout: time.Duration(a.number("-t")) * time.Second, Late: "\n TIMEOUT !\n", circuit: ddnnf.WriteC2D}
	a.value("-cs")
	a.flag("-smoothNNF", "-disableAllLits", "-noPP", "-noCA", "-noCC", "-noNCB", "-noIBCP")
	quiet := a.flag("-q")
	c.writeLines = func(w io.Writer, totals []counting.Total) {
		if count := totals[0].Text(false); !quiet {
			fmt.Fprintf(w, "# of solutions:\t\t%s\n#SAT (full):   \t\t%[1]s\n", count)
		}
		if !totals[0].Satisfiable() {
			fmt.Fprint(w, "\nTheory is unsat.\n")
		}
	}
	return c
}

func c2d(a *arguments) Call {
	c := Call{Input: a.value("-in"), hiddenIn: a.value("-exist"), circuit: ddnnf.WriteC2D}
	a.value("-dt_method", "-dt_count", "-dt_in", "-cache_size", "-nnf_block_size")
	a.flag("-reduce", "-smooth", "-keep_trivial_cls", "-suppress_ane")
	overAll, counts := a.flag("-smooth_all"), a.flag("-count")
	if c.hiddenIn != "" && (overAll || counts) {
		a.fail("-exist goes with neither -smooth_all nor -count, which would bring its variables back")
	}
	if !a.flag("-in_memory") {
		c.Output = c.Input + ".nnf"
	}
	if c.Input == "" {
		a.fail("-in and the input file are missing")
	}
	c.writeLines = func(w io.Writer, totals []counting.Total) {
		if counts {
			fmt.Fprintf(w, "Counting...%s models\n", totals[0].Text(false))
		}
	}
	return c
}

// d4 has the flags of its first version, and of its second, whose input follows -i.
func d4(a *arguments) Call {
	c := Call{Input: a.value("-i", "--input"), Output: a.value("-out", "--dump-ddnnf")}
	method := a.value("-m", "--method")
	if !slices.Contains([]string{"", "counting", "ddnnf-compiler"}, method) {
		a.fail("the method %s is not supported; counting and ddnnf-compiler are", method)
	}
	a.flag("-dDNNF", "-mc")
	c.projects, c.circuit = c.Input != "", ddnnf.D4{FreeLists: a.flag("-smooth")}.Write
	c.writeLines = func(w io.Writer, totals []counting.Total) { fmt.Fprintf(w, "s %s\n", totals[0].Text(false)) }
	return c
}

// sharpSAT is Thurley's counter, or SharpSAT-TD if there is a flag that only that has.
func sharpSAT(a *arguments) Call {
	a.value("-cs")
	before := len(a.left)
	if c := sharpSATTD(a); len(a.left) < before {
		return c
	}
	a.flag("-noPP", "-noCC", "-noIBCP")
	quiet := a.flag("-q")
	return Call{Timeout: time.Duration(a.number("-t")) * time.Second, Late: "TIMEOUT\n", writeLines: func(w io.Writer, totals []counting.Total) {
		count := totals[0].Text(false)
		if fmt.Fprintln(w, count); !quiet { // FeatJAR takes the first line, and others what follows the heading
			fmt.Fprintf(w, "# solutions \n%s\n# END\n", count)
		}
	}}
}

// sharpSATTD includes what aspmc's fork adds: circuits, and several weights for each literal.
func sharpSATTD(a *arguments) Call {
	a.value("-decot", "-decow", "-tmpdir", "-prec")
	c := Call{Output: a.value("-dDNNF_out"), columns: a.number("-MWD"), labels: a.flag("-dDNNF"), circuit: ddnnf.WriteC2D}
	if a.flag("-WE", "-WD") {
		c.columns = 1
	}
	if a.flag("-instant") {
		c.Output, c.circuit = StandardOutput, ddnnf.WriteC2DNodes
	}
	switch {
	case c.labels != (c.Output != ""):
		a.fail("-dDNNF goes with one of -dDNNF_out and -instant")
	case c.labels && c.columns > 0:
		a.fail("-dDNNF does not go with weights")
	}
	c.writeLines = func(w io.Writer, totals []counting.Total) {
		if c.columns > 0 {
			texts := make([]string, len(totals))
			for i, total := range totals {
				texts[i] = total.Text(false)
			}
			fmt.Fprintf(w, "c s exact arb float %s\n", strings.Join(texts, ";"))
		} else if !c.labels {
			fmt.Fprint(w, totals[0].CompetitionLines(false))
		}
	}
	return c
}
