package race

import (
	"sync"
	"sync/atomic"
)

// Crew is the threads of one runner. They share its meter, and take turns
// on the cores that a race grants it. The runner's own thread has a core at the start.
type Crew struct {
	size      int
	reporting sync.Mutex

	mutex         sync.Mutex
	busy, granted atomic.Int32    // cores; they change under the mutex
	waiting       []chan struct{} // for a core, the longest first
	forked        atomic.Bool
}

// NewCrew returns a crew for up to so many cores. Outside a race it has them all.
func NewCrew(size int) *Crew {
	c := &Crew{size: max(size, 1)}
	c.busy.Store(1)
	c.granted.Store(int32(c.size))
	return c
}

// Size returns the most cores that the crew can have.
func (c *Crew) Size() int { return c.size }

// Report calls the runner's meter through tell, for one thread at a time. It then lets a thread that waits have the core.
func (c *Crew) Report(tell func() error) error {
	c.reporting.Lock()
	err := tell()
	if c.reporting.Unlock(); c.size > 1 {
		c.Idle(func() {})
	}
	return err
}

// Idle lends the caller's core while it waits for something.
func (c *Crew) Idle(wait func()) {
	c.leave()
	wait()
	<-c.queue()
}

// Go starts a thread that runs once it has a core.
func (c *Crew) Go(f func()) {
	c.forked.Store(true)
	admitted := c.queue()
	go func() {
		<-admitted
		defer c.leave()
		f()
	}()
}

// HasRoom reports whether a new thread would get a core at once. Asking makes the crew want all its cores.
func (c *Crew) HasRoom() bool {
	if !c.forked.Load() {
		c.forked.Store(true)
	}
	return c.busy.Load() < c.granted.Load()
}

func (c *Crew) wanted() int {
	if c.forked.Load() {
		return c.size
	}
	return 1
}

func (c *Crew) grant(cores int) {
	if int(c.granted.Load()) != cores {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		c.granted.Store(int32(cores))
		c.admit()
	}
}

func (c *Crew) admit() {
	for ; len(c.waiting) > 0 && c.busy.Load() < c.granted.Load(); c.waiting = c.waiting[1:] {
		c.busy.Add(1)
		close(c.waiting[0])
	}
}

// queue returns a channel that is closed when there is a core for one more thread.
func (c *Crew) queue() <-chan struct{} {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	admitted := make(chan struct{})
	c.waiting = append(c.waiting, admitted)
	c.admit()
	return admitted
}

func (c *Crew) leave() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.busy.Add(-1)
	c.admit()
}
