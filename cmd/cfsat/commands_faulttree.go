package main

var faultTreeCommands = []command{
	{"cutsets", "List or count the minimal cut sets of a fault tree.", create[cutsetsCommand]},
	{"importance", "Say how much each event of a fault tree matters.", create[importanceCommand]},
	{"sequences", "Give the value of each sequence of an event tree.", create[sequencesCommand]},
	{"uncertainty", "Give the spread of a fault tree's probability over its distributions.", create[uncertaintyCommand]},
	{"curve", "Give a fault tree's probability over the mission time.", create[curveCommand]},
	{"report", "Write the analysis of a fault tree as one HTML page.", create[reportCommand]},
}
