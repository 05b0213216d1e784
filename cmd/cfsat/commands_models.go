package main

var modelCommands = []command{
	{"models", "List the models.", create[modelsCommand]},
	{"sample", "Draw random models, uniformly or by weight.", create[sampleCommand]},
	{"best", "Print the heaviest model, or the cheapest.", create[bestCommand]},
	{"marginals", "Say how often each variable is true.", create[marginalsCommand]},
	{"grammar", "Compile to a grammar, to read or to ask later.", create[grammarCommand]},
}
