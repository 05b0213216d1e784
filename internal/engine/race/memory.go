package race

// MemoryShare is one runner's part of memory that a team shares. A runner that waits keeps
// what it has, so each could otherwise fill the memory in turn.
type MemoryShare struct {
	team *int64 // the bytes that all hold
	own  int64
}

// NewMemoryShare returns an empty share of a new team. Copies of it are of the same team.
func NewMemoryShare() MemoryShare { return MemoryShare{team: new(int64)} }

// byteCost is that of memory that the system has to find and clear. Without it, wide
// tables and large diagrams took over twice the time that they counted.
const byteCost = 1

// Hold records that the runner has, or has had, that many bytes. It returns what the team holds, and the work of growing.
func (m *MemoryShare) Hold(bytes int64) (all int64, growing Cost) {
	more := max(bytes-m.own, 0)
	*m.team, m.own = *m.team+more, m.own+more
	return *m.team, byteCost * Cost(more)
}

// Release gives all back.
func (m *MemoryShare) Release() { *m.team, m.own = *m.team-m.own, 0 }
