// Cfsat is an exact model counter. Run cfsat --help, or see docs/commands.md.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strconv"

	"github.com/alecthomas/kong"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/sat"
)

const description = `cfsat counts the models of a propositional formula exactly. It compiles the formula into a grammar whose words are its models, and answers from that: how many, which, how likely.

Input is text, DIMACS, ISCAS .bench, TPTP, Open-PSA or a stored grammar, told from the content.

Examples:

	cfsat count -e 'x1 | x2 & (x3 | x2) & x1'
	cfsat grammar model.dimacs -o model.cfg
	cfsat sample model.cfg -n 10 --assume 'gps,-radio'

Exit codes: 0 done, 1 check says no, 2 bad usage or input, 3 a limit was reached, 130 interrupted; solve also has 10 and 20.`

type commandLine struct {
	common
	Version kong.VersionFlag `help:"Print the version."`

	Count     countCommand     `cmd:"" help:"Count the models, or add up their weights."`
	Models    modelsCommand    `cmd:"" help:"List the models."`
	Sample    sampleCommand    `cmd:"" help:"Draw random models, uniformly or by weight."`
	Best      bestCommand      `cmd:"" help:"Print the heaviest model."`
	Marginals marginalsCommand `cmd:"" help:"Say how often each variable is true."`
	Grammar   grammarCommand   `cmd:"" help:"Compile to a grammar, to read or to ask later."`
	Solve     solveCommand     `cmd:"" help:"Decide satisfiability or validity."`
	CNF       cnfCommand       `cmd:"" name:"cnf" help:"Convert to a small CNF."`
	Check     checkCommand     `cmd:"" help:"Say whether the order of the variables is context-free."`
	Automaton automatonCommand `cmd:"" help:"Print the Boolean automaton or the pushdown automaton."`
	Gen       genCommand       `cmd:"" help:"Generate a random context-free formula."`
	Split     splitCommand     `cmd:"" help:"Cut a count into parts for a cluster."`
	Work      workCommand      `cmd:"" help:"Count one part of a split job."`
	Merge     mergeCommand     `cmd:"" help:"Add up the parts of a split job."`
}

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	var line commandLine
	commands := kong.Must(&line, kong.Name("cfsat"), kong.Description(description),
		kong.WithHyphenPrefixedParameters(true), // as in -e '-a | b'
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.Vars{"version": "cfsat " + version(), "clauses": strconv.Itoa(cnf.DefaultMaxClauses), "flips": strconv.Itoa(sat.DefaultMaxFlips)})
	if len(args) > 0 && args[0] == "help" {
		args = append(args[1:], "--help")
	}
	parsed, err := commands.Parse(args)
	if err != nil {
		help := "cfsat --help"
		if usage, ok := errors.AsType[*kong.ParseError](err); ok && usage.Context != nil && usage.Context.Selected() != nil {
			help = "cfsat " + usage.Context.Selected().Name + " --help"
		}
		fmt.Fprintf(os.Stderr, "cfsat: %v\nRun %q for usage and examples.\n", err, help)
		return exitBadInput
	}
	// At its time limit, solve still has an answer to give.
	return supervise(line.common, parsed.Selected().Name == "solve", func(e *env) error { return parsed.Run(e) })
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
