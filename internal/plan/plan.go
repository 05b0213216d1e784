// Package plan shares time, memory and threads among the engines. It reduces a formula,
// compiles each part by the engine that ends first, and multiplies the parts' values.
// Package compile is its public face.
package plan

import (
	"math/big"

	"github.com/cfsat/cfsat/formula"
)

// Engine is a way to compile.
type Engine string

// The engines.
const (
	Auto     Engine = "auto"
	Pushdown Engine = "pushdown"
	Tables   Engine = "tables"
	Search   Engine = "search"
)

// DefaultCacheBytes is the memory of the search's cache, or of tables, unless Options set another.
const DefaultCacheBytes = 1 << 30

// Options are those of package compile, which describes them.
type Options struct {
	Engine     Engine
	Assume     []formula.Lit
	CacheBytes int64
	Threads    int
	Progress   func(share float64)
	Report     func(Part)
	Bounds     func(low, high *big.Float)
	Tighten    bool
}

// Path is the way that a part took.
type Path string

// The paths. Package compile has released the first four.
const (
	ContextFree   Path = "context-free"
	Repaired      Path = "repaired"
	Carrying      Path = "carrying"
	Searched      Path = "search"
	byTables      Path = "tables"
	byDiagram     Path = "diagram"
	byElimination Path = "elimination" // of parities
	byDenseSearch Path = "dense"
	byHashing     Path = "hashing" // of Estimate
)

// Part is that of package compile.
type Part struct {
	Path                                Path
	Reason                              string
	Satisfiable                         bool
	Output, Variables                   int
	Occurrences, Carried, Width         int
	States, Rules, Decisions, Conflicts int64
}
