// Package cnf converts formulas to conjunctive normal form.
//
// Distribution alone can multiply clauses without end, so subformulas are
// renamed: replaced by helper variables that further clauses define. The
// methods differ only in which subformulas they choose.
package cnf

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/base/lists"
)

// Method is a way of choosing the subformulas to rename.
type Method string

// The methods. None of them renames the whole formula.
const (
	Auto     Method = "auto"     // few clauses in linear time; leaves a CNF as it is
	None     Method = "none"     // distribution alone
	Tseitin  Method = "tseitin"  // every subformula, defined both ways
	Polarity Method = "polarity" // every subformula, defined as it is used (Plaisted and Greenbaum)
	Greedy   Method = "greedy"   // top down, wherever a name saves clauses (Boy de la Tour)
	DP       Method = "dp"       // Pimenta's dynamic programme
)

// DefaultMaxClauses is the clause limit unless Options set another.
const DefaultMaxClauses = 20_000_000

// literalsPerClause limits the literals, as a multiple of the clause limit.
const literalsPerClause = 20

// Options adjust a conversion. The zero value is Auto, simplified and shared.
//
// Under all options, the models of the result, cut down to the formula's own
// variables, are the formula's models.
type Options struct {
	Method        Method
	MaxNames      int  // the most subformulas that DP may rename; 0 for any number
	MaxClauses    int  // 0 for DefaultMaxClauses
	PreserveCount bool // defines helpers both ways, so the number of models is kept too
	NoSimplify    bool // keeps repeated literals, repeated clauses and tautologies
	Tree          bool // treats equal subformulas as different ones
}

// Size describes a CNF.
type Size struct {
	Symbols   *big.Int // variables and connectives, when it is written as a formula
	Clauses   *big.Int
	Literals  *big.Int
	Variables int // the formula's and the helpers
}

// LimitError reports a conversion that would pass Options.MaxClauses.
type LimitError struct {
	Size       Size
	MaxClauses int
}

func (e *LimitError) Error() string {
	if e.Size.Clauses.Cmp(big.NewInt(int64(e.MaxClauses))) > 0 {
		return fmt.Sprintf("the CNF would have %s clauses, more than the limit of %d", brief(e.Size.Clauses), e.MaxClauses)
	}
	return fmt.Sprintf("the CNF would have %s literals, more than %d times the clause limit of %d",
		brief(e.Size.Literals), literalsPerClause, e.MaxClauses)
}

// Unwrap returns formula.ErrTooLarge.
func (e *LimitError) Unwrap() error { return formula.ErrTooLarge }

func brief(n *big.Int) string {
	if n.BitLen() > 200 {
		return fmt.Sprintf("about 2^%d", n.BitLen()-1)
	}
	return n.String()
}

// CNF is a list of clauses over a formula's variables and, after those, helpers.
type CNF struct {
	vars    *formula.Vars
	helpers int
	clauses lists.Lists[formula.Lit]
}

// NumVars returns the number of variables, helpers included.
func (c *CNF) NumVars() int { return c.vars.Len() + c.helpers }

// Len returns the number of clauses.
func (c *CNF) Len() int { return c.clauses.Len() }

// Clause returns the i-th clause. The caller must not change it.
func (c *CNF) Clause(i int) []formula.Lit { return c.clauses.Of(int32(i)) }

// Convert returns a CNF of f. A helper has a higher number than all variables
// in its definition. A result past the limit is refused before it is built, or
// after a short try if simplifying might bring it within the limit.
func Convert(ctx context.Context, f *formula.Formula, options Options) (*CNF, error) {
	if c := options.unchanged(f); c != nil {
		return c, options.checkLimit(c.size())
	}
	r, err := rename(ctx, f, options)
	if err != nil {
		return nil, err
	}
	tooLarge := options.checkLimit(r.size())
	if tooLarge == nil {
		return r.distribute(ctx, !options.NoSimplify, nil)
	} else if options.NoSimplify {
		return nil, tooLarge
	}
	try := newAttempt(cmp.Or(options.MaxClauses, DefaultMaxClauses))
	c, err := r.distribute(ctx, true, try)
	if err == nil && (try.failed() || options.checkLimit(c.size()) != nil) {
		return nil, tooLarge
	}
	return c, err
}

// Measure returns the size of Convert's result without building it: exactly
// with NoSimplify, and otherwise before the clauses are simplified.
func Measure(ctx context.Context, f *formula.Formula, options Options) (Size, error) {
	if c := options.unchanged(f); c != nil {
		return c.size(), nil
	}
	r, err := rename(ctx, f, options)
	if err != nil {
		return Size{}, err
	}
	return r.size(), nil
}

func (o Options) method() Method { return cmp.Or(o.Method, Auto) }

func (o Options) checkLimit(size Size) error {
	limit := cmp.Or(o.MaxClauses, DefaultMaxClauses)
	clauses := big.NewInt(int64(limit))
	if size.Clauses.Cmp(clauses) > 0 || size.Literals.Cmp(clauses.Mul(clauses, big.NewInt(literalsPerClause))) > 0 {
		return &LimitError{size, limit}
	}
	if size.Literals.Cmp(big.NewInt(lists.MaxItems)) > 0 || size.Clauses.Cmp(big.NewInt(math.MaxInt32)) > 0 {
		return fmt.Errorf("a CNF of %s clauses and %s literals is %w to hold", size.Clauses, size.Literals, formula.ErrTooLarge)
	}
	return nil
}

// unchanged returns the clauses of a formula that is a CNF and is to stay as it is, or nil.
func (o Options) unchanged(f *formula.Formula) *CNF {
	if o.method() != Auto && (o.method() != Tseitin || !o.NoSimplify) {
		return nil
	}
	operandsOf := func(r formula.Ref, op formula.Op) []formula.Ref {
		if r.IsLit() || r.Negated() || f.Op(r) != op {
			return []formula.Ref{r}
		}
		return f.Operands(r)
	}
	c := &CNF{vars: f.Vars()}
	c.clauses.Grow(f.NumGates(), f.NumOperands())
	var literals []formula.Lit
	for _, clause := range operandsOf(f.Root(), formula.And) {
		literals = literals[:0]
		for _, r := range operandsOf(clause, formula.Or) {
			if r.IsLit() {
				literals = append(literals, r.Lit())
			} else if r != formula.False {
				return nil
			}
		}
		c.clauses.Append(literals...)
	}
	return c
}
