package reduce

var EliminateParities = eliminateParities
