package main

import (
	"embed"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// completionScripts only pass the words on to "cfsat __complete", so they stay right when flags change.
//
//go:embed completion
var completionScripts embed.FS

type completionCommand struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"The shell: ${enum}."`
}

func (*completionCommand) Help() string {
	return `Completes commands, flags, their values and files. Put the line for your shell in its start-up file; in zsh, after compinit.

Examples:

	eval "$(cfsat completion bash)"
	eval "$(cfsat completion zsh)"
	cfsat completion fish | source`
}

func (c *completionCommand) Run(e *env) error {
	if e.JSON {
		return errors.New("a script for a shell has no JSON form")
	}
	script, err := completionScripts.ReadFile("completion/" + c.Shell)
	if err == nil {
		_, err = e.out.Write(script)
	}
	return err
}

// candidate is a word that may come next.
type candidate struct{ word, help string }

// complete prints "files", or "words" and the candidates for the last of the words.
func complete(w io.Writer, words []string) {
	if len(words) == 0 {
		words = []string{""}
	}
	before, current := words[:len(words)-1], words[len(words)-1]
	candidates, files := candidatesAfter(newParser(&globalFlags{}, before, true).Model, before, strings.HasPrefix(current, "-"))
	if files {
		fmt.Fprintln(w, "files")
		return
	}
	fmt.Fprintln(w, "words")
	for _, c := range candidates {
		if c.word != "" && strings.HasPrefix(c.word, current) {
			sentence, _, _ := strings.Cut(c.help, ". ")
			fmt.Fprintln(w, strings.TrimSuffix(c.word+"\t"+strings.TrimSuffix(sentence, "."), "\t"))
		}
	}
}

func candidatesAfter(app *kong.Application, words []string, isFlag bool) (candidates []candidate, files bool) {
	flags, command := app.Flags, (*kong.Node)(nil)
	var awaiting *kong.Flag
	for _, word := range words {
		if awaiting != nil {
			awaiting = nil
		} else if word == "--" {
			return nil, true
		} else if i := slices.IndexFunc(app.Children, func(c *kong.Node) bool { return c.Name == word }); i >= 0 && command == nil {
			command = app.Children[i]
			flags = slices.Concat(command.Flags, app.Flags)
		} else {
			awaiting = awaitsValue(flags, word)
		}
	}
	switch {
	case awaiting != nil:
		return choices(awaiting.Value), awaiting.PlaceHolder == "FILE"
	case isFlag:
		for _, flag := range flags {
			if !flag.Hidden {
				candidates = append(candidates, candidate{"--" + flag.Name, flag.Help})
			}
		}
	case command == nil:
		for _, c := range app.Children {
			candidates = append(candidates, candidate{c.Name, c.Help})
		}
	case len(command.Positional) > 0 && !slices.Contains(words, "help"):
		candidates = choices(command.Positional[0])
		files = candidates == nil
	}
	return candidates, files
}

func choices(value *kong.Value) (candidates []candidate) {
	if value.Enum == "" {
		return nil
	}
	for _, word := range value.EnumSlice() {
		candidates = append(candidates, candidate{word: word})
	}
	return candidates
}
