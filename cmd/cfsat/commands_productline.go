package main

var productLineCommands = []command{
	{"cover", "Find a small test suite with every pair of literals.", create[coverCommand]},
	{"solve", "Decide satisfiability or validity.", create[solveCommand]},
}
