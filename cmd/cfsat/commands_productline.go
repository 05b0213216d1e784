package main

var productLineCommands = []command{
	{"analyze", "Find dead, core and false-optional features, and redundant constraints.", create[analyzeCommand]},
	{"why", "Say which constraints and assumptions leave no model.", create[whyCommand]},
	{"compare", "Count what a new version loses and gains, or where two circuits differ.", create[compareCommand]},
	{"cover", "Find a small test suite with every pair of literals.", create[coverCommand]},
	{"solve", "Decide satisfiability or validity.", create[solveCommand]},
}
