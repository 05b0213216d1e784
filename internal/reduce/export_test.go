package reduce

// The steps that tests take on their own.
var (
	Settled           = (*Problem).settled
	EliminateParities = eliminateParities
)
