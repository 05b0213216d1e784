package main

import "github.com/cfsat/cfsat/internal/query/faulttree"

type importanceCommand struct {
	tableFlags
}

func (*importanceCommand) Help() string {
	return `Prints a line for each event: its name, and its Birnbaum, criticality and diagnostic importance, risk achievement worth and risk reduction worth. An assumed event has occurred, or has not, and gets no line.

Examples:

	cfsat importance tree.xml --mission-time 24
	cfsat importance tree.xml --assume pump_a --to csv`
}

func (c *importanceCommand) Run(e *env) error {
	return writeTable(e, c.tableFlags, faulttree.ImportanceOf)
}
