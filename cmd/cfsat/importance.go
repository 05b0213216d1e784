package main

import "github.com/cfsat/cfsat/internal/query/faulttree"

type importanceCommand struct {
	tableFlags
	FussellVesely bool `help:"Add the share of the risk that is in the cut sets with the event. It takes longer."`
	Relevant      bool `help:"Leave out the events that the gate does not depend on."`
	Labels        bool `help:"Add the label of each event."`
}

func (*importanceCommand) Help() string {
	return `Prints a line for each event: its name, and its Birnbaum, criticality and diagnostic importance, risk achievement worth and risk reduction worth. An assumed event has occurred, or has not, and gets no line. If there are several top gates, each line begins with its gate.

Examples:

	cfsat importance tree.xml --mission-time 24
	cfsat importance tree.xml --assume pump_a --to csv
	cfsat importance plant.xml --signal LOCA/S7 --relevant --fussell-vesely --labels`
}

func (c *importanceCommand) Run(e *env) error {
	return writeTable(e, c.tableFlags, faulttree.ImportanceOptions{FussellVesely: c.FussellVesely, Relevant: c.Relevant, Labels: c.Labels}.Importance)
}
