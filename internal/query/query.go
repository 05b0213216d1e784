// Package query is an opened input, and the Question that a Request resolves to.
// Every door, such as the command, asks through it and holds no counting logic.
//
// The packages below it each answer a family of questions, with results as values
// that know their printed forms. None knows of flags, terminals or signals: a time
// limit is the context's.
package query

import (
	"cmp"
	"fmt"
	"runtime"

	"github.com/cfsat/cfsat/grammar"
	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/plan"
)

// Options say how to read an input and how to work on it. The zero value suits most.
type Options struct {
	Format string // one of Formats; told from the content if empty
	Signal string // the gate of a circuit or fault tree to take
	Strict bool   // makes the readers' warnings errors
	// Numbers has results call variables by their numbers, from 1. Requests may then use those too.
	Numbers bool
	// MissionTime is the hours that a fault tree's expressions take; nil for the default.
	MissionTime *float64
	// Set gives house events of a fault tree other values than it has.
	Set Settings
	// Undecided is for a door that does not know yet whether a model's event trees will be asked about.
	// It must call Input.RequireTopGates before any other question.
	Undecided bool
	// Detail says what the readers keep in Doc.Detail that a count has no use for; nil for nothing more.
	Detail *detail.Options

	Limits
	Listener
}

// Limits bound what a question takes of the machine.
type Limits struct {
	Memory  int64 // in bytes; 0 for the planner's default
	Threads int   // 0 for all cores
}

// Listener hears of the work. Any function may be nil, and may be called from several goroutines.
type Listener struct {
	Warning  func(message string)
	Progress func(share float64)
	Part     func(plan.Part)
	Compiled func(*grammar.Grammar)
}

// Warnf passes a warning on.
func (l Listener) Warnf(format string, args ...any) {
	if l.Warning != nil {
		l.Warning(fmt.Sprintf(format, args...))
	}
}

// Announce passes on the grammar that a question is answered from.
func (l Listener) Announce(g *grammar.Grammar) {
	if l.Compiled != nil {
		l.Compiled(g)
	}
}

// Compiling returns the options for package plan. They leave over half the
// memory to the formula, the grammar and garbage.
func (o Options) Compiling(engine plan.Engine) plan.Options {
	return plan.Options{Engine: engine, CacheBytes: o.Memory / 10 * 4, Threads: cmp.Or(o.Threads, runtime.GOMAXPROCS(0)),
		Progress: o.Progress, Report: o.Part}
}

// Guard runs work, and turns a panic into an error.
func Guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error, please report it with the input: %v", cause)
		}
	}()
	return work()
}
