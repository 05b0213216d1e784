// Cfsat is an exact model counter. Run cfsat --help, or see docs/commands.md.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"

	"github.com/alecthomas/kong"
)

const description = `cfsat counts the models of a propositional formula exactly. It compiles the formula into a grammar whose words are its models, and answers from that: how many, which, how likely.

Input is text, DIMACS, d-DNNF, UVL, FeatureIDE, SXFM, Open-PSA, ISCAS .bench, AIGER, BLIF, TPTP or a stored grammar, told from the content.

Examples:

	cfsat count -e 'x1 | x2 & (x3 | x2) & x1'
	cfsat grammar model.dimacs -o model.cfg
	cfsat sample model.cfg -n 10 --assume 'gps,-radio'

Exit codes: 0 done, 1 check says no, 2 bad usage or input, 3 a limit was reached, 130 interrupted; solve also has 10 and 20.`

type command struct {
	name, summary string
	create        func() runner
}

// runner is a command's flags, as fields.
type runner interface{ Run(e *env) error }

func create[T any, P interface {
	*T
	runner
}]() runner {
	return P(new(T))
}

var commands = slices.Concat([]command{
	{"count", "Count the models, or add up their weights.", create[countCommand]},
}, modelCommands, faultTreeCommands, productLineCommands, []command{
	{"ask", "Compile once, and answer JSON lines.", create[askCommand]},
	{"cnf", "Convert to a small CNF.", create[cnfCommand]},
	{"check", "Say whether the order of the variables is context-free.", create[checkCommand]},
	{"automaton", "Print the Boolean automaton or the pushdown automaton.", create[automatonCommand]},
	{"gen", "Generate a random context-free formula.", create[genCommand]},
	{"split", "Cut a count into parts for a cluster.", create[splitCommand]},
	{"work", "Count one part of a split job.", create[workCommand]},
	{"merge", "Add up the parts of a split job.", create[mergeCommand]},
	{"as", "Stand in for dsharp, c2d, d4 or sharpSAT.", create[asCommand]},
	{"completion", "Print a script that completes cfsat in bash, zsh or fish.", create[completionCommand]},
})

func main() {
	growStack()
	os.Exit(run(withToolApart(os.Args[0], os.Args[1:])))
}

func run(args []string) int {
	switch {
	case len(args) == 0:
		args = []string{"--help"}
	case args[0] == "help":
		args = append(args[1:], "--help")
	case args[0] == "__complete":
		complete(os.Stdout, args[1:])
		return 0
	}
	var flags globalFlags
	parser := newParser(&flags, args, slices.ContainsFunc(args, mayAskForHelp))
	parsed, err := parser.Parse(filesTogether(parser.Model, args))
	if err != nil {
		help := "cfsat --help"
		if usage, ok := errors.AsType[*kong.ParseError](err); ok && usage.Context != nil && usage.Context.Selected() != nil {
			help = "cfsat " + usage.Context.Selected().Name + " --help"
		}
		fmt.Fprintf(os.Stderr, "cfsat: %v\nRun %q for usage and examples.\n", err, help)
		return exitBadInput
	}
	// At its time limit, solve still has an answer to give.
	return supervise(flags.common, parsed.Selected().Name == "solve", func(e *env) error { return parsed.Run(e) })
}

// release is set by the linker in archives and wheels.
var release string

func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
