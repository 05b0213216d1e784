//go:build unix

package main

import (
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"slices"
	"strconv"
	"strings"
)

type reportCommand struct {
	Runs []string `arg:"" type:"existingfile" help:"Outputs of run. The first tool in them is compared with the others."`
	Sets []string `help:"The sets to report. Default: all."`
	Plot string   `placeholder:"FILE" help:"Draw a cactus plot of the cases that every tool takes, as SVG."`
}

type outcome struct {
	seconds float64
	answer  string
}

type contest struct {
	set, title string
	outcomes   map[string]outcome // by tool
}

// results holds the contests that more than one tool took part in.
type results struct {
	tools, sets []string
	contests    []*contest
}

func (c *reportCommand) Run() error {
	r, err := c.load()
	if err != nil {
		return err
	}
	if err := r.checkAgreement(); err != nil {
		return err
	}
	r.writeSummary(os.Stdout)
	r.writeLosses(os.Stdout)
	if c.Plot == "" {
		return nil
	}
	return os.WriteFile(c.Plot, []byte(r.cactus()), 0o644)
}

func (c *reportCommand) load() (*results, error) {
	r := &results{}
	note := func(list *[]string, name string) {
		if !slices.Contains(*list, name) {
			*list = append(*list, name)
		}
	}
	for _, path := range c.Runs {
		rows, err := readTable(path)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			seconds, err := strconv.ParseFloat(row["seconds"], 64)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", path, err)
			}
			if len(c.Sets) > 0 && !slices.Contains(c.Sets, row["set"]) {
				continue
			}
			note(&r.tools, row["tool"])
			note(&r.sets, row["set"])
			i := slices.IndexFunc(r.contests, func(c *contest) bool { return c.set == row["set"] && c.title == row["case"] })
			if i < 0 {
				i, r.contests = len(r.contests), append(r.contests, &contest{row["set"], row["case"], map[string]outcome{}})
			}
			r.contests[i].outcomes[row["tool"]] = outcome{seconds, row["answer"]}
		}
	}
	r.contests = slices.DeleteFunc(r.contests, func(c *contest) bool { return len(c.outcomes) < 2 })
	return r, nil
}

func (r *results) checkAgreement() error {
	for _, c := range r.contests {
		for a, first := range c.outcomes {
			for b, second := range c.outcomes {
				if first.answer != unanswered && second.answer != unanswered && !agree(first.answer, second.answer) {
					return fmt.Errorf("%s: %s answers %.40s and %s answers %.40s", c.title, a, first.answer, b, second.answer)
				}
			}
		}
	}
	return nil
}

// agree compares whole numbers exactly, and weights to the digits that every tool prints.
func agree(a, b string) bool {
	x, isNumber := new(big.Rat).SetString(a)
	y, alsoNumber := new(big.Rat).SetString(b)
	if !isNumber || !alsoNumber || !strings.ContainsAny(a+b, "./e") || y.Sign() == 0 {
		return a == b || isNumber && alsoNumber && x.Cmp(y) == 0
	}
	ratio, _ := x.Quo(x, y).Float64()
	return math.Abs(ratio-1) < 1e-5
}

// writeSummary gives each tool's solved cases and geometric-mean time, with an
// unsolved case at the time limit.
func (r *results) writeSummary(w io.Writer) {
	fmt.Fprintf(w, "| set | %s |\n|%s\n", strings.Join(r.tools, " | "), strings.Repeat(" --- |", len(r.tools)+1))
	for _, set := range r.sets {
		fmt.Fprintf(w, "| %s |", set)
		for _, tool := range r.tools {
			var taken, solved, logs float64
			for _, c := range r.contests {
				if o, took := c.outcomes[tool]; took && c.set == set {
					taken, logs = taken+1, logs+math.Log(o.seconds)
					if o.answer != unanswered {
						solved++
					}
				}
			}
			if taken > 0 {
				fmt.Fprintf(w, " %g/%g, %.3g s", solved, taken, math.Exp(logs/taken))
			}
			fmt.Fprint(w, " |")
		}
		fmt.Fprintln(w)
	}
}

// writeLosses lists the cases on which another tool beats the first.
func (r *results) writeLosses(w io.Writer) {
	fmt.Fprintf(w, "\n| case | %s | fastest |\n| --- | --- | --- |\n", r.tools[0])
	for _, c := range r.contests {
		own, fastest := c.outcomes[r.tools[0]], r.tools[0]
		for _, tool := range r.tools {
			if o, took := c.outcomes[tool]; took && o.answer != unanswered && o.seconds < c.outcomes[fastest].seconds {
				fastest = tool
			}
		}
		if time := fmt.Sprintf("%.3g s", own.seconds); fastest != r.tools[0] {
			if own.answer == unanswered {
				time = "unsolved"
			}
			fmt.Fprintf(w, "| %s | %s | %s, %.3g s |\n", c.title, time, fastest, c.outcomes[fastest].seconds)
		}
	}
}
