// Package engine is the home of the engines, a folder for each, and of what they are built from.
//
// An engine takes a reduced problem and an algebra, tells a meter of its work, and
// knows nothing of the others. The engines are pushdown, tables, diagrams, search,
// dense and simulate; hashing estimates, cutsets finds cut sets and cpog proves a count.
package engine

// Result is the value of a problem's models, and what it took to find.
type Result[V any] struct {
	Value       V
	Satisfiable bool // a weight of 0 does not tell

	States               int64 // of all tables, or the nodes of a diagram that no earlier output had
	Width                int   // of the tree decomposition that guided a search
	Decisions, Conflicts int64
	HandedOver           int64 // components that a search left to other engines
}
