package cdcl

// Blame is Extend at level 0. After Impossible, it also returns some of the
// assumptions that are impossible together: none if the clauses have no model.
func (s *Solver) Blame(vars []Var, assumptions []Lit, stop func() bool) (outcome Outcome, core []Lit) {
	s.core = &core
	outcome = s.Extend(vars, assumptions, stop)
	s.core = nil
	return outcome, core
}

// noteCore finds the decisions behind an assumption's being false, all of which are assumptions too.
func (s *Solver) noteCore(failed Lit) {
	if s.core == nil {
		return
	}
	*s.core = []Lit{failed}
	visit := func(v Var) {
		if s.marks[v] == unmarked && s.causes[v].level > 0 {
			s.marks[v], s.marked = inClause, append(s.marked, v)
		}
	}
	visit(failed.Var())
	for i := 0; i < len(s.marked); i++ {
		v := s.marked[i]
		if s.causes[v].reason == noReason {
			*s.core = append(*s.core, v.Lit(s.values[v.Lit(true)] == True))
		}
		for _, l := range s.Reason(v) {
			visit(l.Var())
		}
	}
	s.unmark()
}
