package main

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/stages"
	"github.com/cfsat/cfsat/sat"
)

type globalFlags struct {
	common
	Version versionFlag `help:"Print the version."`
}

type versionFlag bool

//nolint:unparam // kong wants a hook to return an error
func (versionFlag) BeforeReset(k *kong.Kong) error {
	fmt.Fprintln(k.Stdout, "cfsat", version())
	k.Exit(0)
	return nil
}

// newParser knows only the command that args begin with, if they do: reflecting
// on all of them takes longer than most counts.
func newParser(flags *globalFlags, args []string, withHelp bool) *kong.Kong {
	var options []kong.Option
	for _, c := range commands {
		option := kong.DynamicCommand(c.name, c.summary, "", c.create())
		if len(args) > 0 && args[0] == c.name {
			options = []kong.Option{option}
			break
		}
		options = append(options, option)
	}
	return kong.Must(flags, append(options, kong.Name("cfsat"), kong.Description(description),
		kong.WithHyphenPrefixedParameters(true), // as in -e '-a | b'
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.PostBuild(func(k *kong.Kong) error { return kong.Visit(k.Model, finishing(withHelp)) }))...)
}

// finishing fills in what tags cannot hold, and drops help that will not be shown. Kong would
// run a regular expression over all help, and over each of its Vars for each flag.
func finishing(withHelp bool) kong.Visitor {
	return func(node kong.Visitable, next kong.Next) error {
		switch node := node.(type) {
		case *kong.Node:
			if !withHelp {
				node.Help = ""
			}
		case *kong.Value:
			if node.Enum, node.Default = os.Expand(node.Enum, constant), os.Expand(node.Default, constant); !withHelp {
				node.Help = ""
			}
		}
		return next(nil)
	}
}

func constant(name string) string {
	switch name {
	case "formats":
		return strings.Join(query.Formats(), ",")
	case "clauses":
		return strconv.Itoa(cnf.DefaultMaxClauses)
	case "states":
		return strconv.Itoa(stages.DefaultMaxStates)
	case "flips":
		return strconv.Itoa(sat.DefaultMaxFlips)
	}
	return "${" + name + "}" // for kong to refuse
}

// mayAskForHelp errs towards yes, since -h can stand in a cluster of short flags.
func mayAskForHelp(arg string) bool {
	if long, ok := strings.CutPrefix(arg, "--"); ok {
		return strings.HasPrefix(long, "help")
	}
	return strings.HasPrefix(arg, "-") && strings.Contains(arg, "h")
}

// filesTogether moves a command's flags behind its files, which kong wants in one run.
func filesTogether(app *kong.Application, args []string) []string {
	command := app.Children[0]
	if args[0] != command.Name || slices.Contains(args, "--") {
		return args
	}
	known := slices.Concat(app.Flags, command.Flags)
	var files, flags []string
	isValue := false
	for _, arg := range args {
		if isValue || len(arg) > 1 && arg[0] == '-' {
			flags = append(flags, arg)
		} else {
			files = append(files, arg)
		}
		isValue = !isValue && awaitsValue(known, arg) != nil
	}
	return append(files, flags...)
}

// awaitsValue returns the flag that a word names, if the next word is its value.
func awaitsValue(flags []*kong.Flag, word string) *kong.Flag {
	for _, flag := range flags {
		if !flag.IsBool() && (word == "--"+flag.Name || word == "-"+string(flag.Short)) {
			return flag
		}
	}
	return nil
}
