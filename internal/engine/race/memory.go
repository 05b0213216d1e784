package race

// MemoryShare is one runner's part of memory that a team shares. A runner that waits keeps
// what it has, so each could otherwise fill the memory in turn.
type MemoryShare struct {
	team *int64 // the bytes that all hold
	own  int64
}

// NewMemoryShare returns an empty share of a new team. Copies of it are of the same team.
func NewMemoryShare() MemoryShare { return MemoryShare{team: new(int64)} }

// Hold records that the runner has, or has had, that many bytes, and returns what the team holds.
func (m *MemoryShare) Hold(bytes int64) int64 {
	if bytes > m.own {
		*m.team, m.own = *m.team+bytes-m.own, bytes
	}
	return *m.team
}

// Release gives all back.
func (m *MemoryShare) Release() { *m.team, m.own = *m.team-m.own, 0 }
