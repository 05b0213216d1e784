package main

import (
	"errors"
	"io"
	"slices"
	"time"

	"github.com/cfsat/cfsat/cmd/cfsat/internal/standin"
)

type asCommand struct {
	Tool      string   `arg:"" enum:"dsharp,c2d,d4,sharpSAT" help:"The tool to stand in for: ${enum}."`
	Arguments []string `arg:"" optional:"" help:"That tool's own command line."`
}

func (*asCommand) Help() string {
	return `Takes the tool's flags, writes the files that it writes, and prints the lines that its callers parse. So does cfsat under a link with the tool's name. A flag that could change the answer and is not supported is an error. The flags of cfsat itself go before the tool.

Examples:

	cfsat as dsharp -Fnnf model.nnf -smoothNNF model.cnf
	cfsat as --threads 1 d4 model.cnf -dDNNF -out=model.nnf
	ln -s "$(command -v cfsat)" ~/bin/dsharp`
}

// withToolApart turns a call through a link into one of the command as, and keeps kong from the tool's flags.
func withToolApart(program string, args []string) []string {
	if tool := standin.Named(program); tool != "" {
		return append([]string{"as", tool, "--"}, args...)
	}
	i := slices.IndexFunc(args, func(arg string) bool { return arg != "" && standin.Named(arg) == arg })
	if i < 0 || args[0] != "as" {
		return args
	}
	if slices.Contains(args, "--help") {
		return []string{"as", "--help"}
	}
	return slices.Concat(args[:i+1], []string{"--"}, args[i+1:])
}

func (c *asCommand) Run(e *env) error {
	if e.JSON {
		return errors.New("the lines of another tool have no JSON form")
	}
	call, err := standin.Parse(c.Tool, c.Arguments)
	if err != nil {
		return err
	}
	var late <-chan time.Time
	if call.Timeout > 0 {
		late = time.After(call.Timeout)
	}
	var answer standin.Answer
	select {
	case <-late:
		_, err := io.WriteString(e.out, call.Late)
		return err
	case err := <-start(func() (err error) { answer, err = call.Answer(e.ctx, e.queryOptions()); return err }):
		if err != nil {
			return err
		}
	}
	if call.Output == standin.StandardOutput {
		err = answer.WriteCircuit(e.out)
	} else if call.Output != "" {
		err = e.writeProof("the circuit", filePath(call.Output), []string{call.Input}, func(w io.Writer) (whole bool, err error) {
			return true, answer.WriteCircuit(w)
		})
	}
	if err == nil {
		_, err = io.WriteString(e.out, answer.Lines())
	}
	return err
}
