package race

// Purse is one runner's part of memory that a team shares. A runner that waits keeps
// what it has, so each could otherwise fill the memory in turn.
type Purse struct {
	team *int64 // the bytes that all hold
	own  int64
}

// NewPurse returns an empty purse of a new team. Copies of it are of the same team.
func NewPurse() Purse { return Purse{team: new(int64)} }

// Hold records that the runner has, or has had, that many bytes, and returns what the team holds.
func (p *Purse) Hold(bytes int64) int64 {
	if bytes > p.own {
		*p.team, p.own = *p.team+bytes-p.own, bytes
	}
	return *p.team
}

// Release gives all back.
func (p *Purse) Release() { *p.team, p.own = *p.team-p.own, 0 }
