package main

import "github.com/cfsat/cfsat/internal/query/faulttree"

type sequencesCommand struct {
	tableFlags
	Consequences bool `help:"Print the totals of the consequences and their groups, in place of the sequences."`
	Exact        bool `help:"Print exact fractions."`
	Labels       bool `help:"Add the label of each sequence."`
}

func (*sequencesCommand) Help() string {
	return `Prints a line for each sequence of each initiating event of an Open-PSA model: the event, the sequence and its exact value, success branches included. The value is multiplied by the event's frequency if it has one. Any other command takes one sequence as --signal EVENT/SEQUENCE, and a consequence by its name.

Examples:

	cfsat sequences plant.xml
	cfsat sequences plant.xml --consequences --set maintenance=true
	cfsat cutsets plant.xml --signal LOCA/S7 -n 20`
}

func (c *sequencesCommand) Run(e *env) error {
	c.detail = faulttree.ForSequences
	return writeTable(e, c.tableFlags, faulttree.SequenceOptions{Consequences: c.Consequences, Exact: c.Exact, Labels: c.Labels}.Sequences)
}
