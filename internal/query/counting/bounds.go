package counting

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"strings"
	"sync"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/text/decimal"
)

// Bounds are proven to have a total between them.
type Bounds struct {
	Low, High Total
	Finished  bool // both are the total
}

// Watch knows bounds on the totals of some questions while they are counted. Any goroutine may ask it.
type Watch struct {
	questions []query.Question
	mutex     sync.Mutex
	known     []proven
}

type proven struct {
	low, high *big.Float // nil at first
	total     *Total
}

// NewWatch returns a watch on questions, which it changes. If tighten is set, bounds get half of the work;
// if not, only a single question gets any.
func NewWatch(questions []query.Question, tighten bool) *Watch {
	w := &Watch{questions: questions, known: make([]proven, len(questions))}
	for i := 0; i < len(questions) && (tighten || len(questions) == 1); i++ {
		questions[i].Compiling.Tighten = tighten
		questions[i].Compiling.Bounds = func(low, high *big.Float) { w.note(i, proven{low: low, high: high}) }
	}
	return w
}

func (w *Watch) note(i int, p proven) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.known[i] = p
}

func (w *Watch) finish(i int, total Total) { w.note(i, proven{total: &total}) }

// Bound counts the questions side by side, so that a hard one does not keep the others from their bounds.
func (w *Watch) Bound(ctx context.Context, exact bool) error {
	const sideBySide = 32
	_, err := countApart(ctx, w.questions, sideBySide, exact, w.finish)
	return err
}

// Count is the function of that name, under the watch.
func (w *Watch) Count(ctx context.Context, exact bool) ([]Total, error) {
	return count(ctx, w.questions, exact, w.finish)
}

// Finished returns the totals that are known, and the names of the other questions.
func (w *Watch) Finished() (totals []Total, others []string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for i, p := range w.known {
		if p.total != nil {
			totals = append(totals, *p.total)
		} else {
			others = append(others, w.questions[i].Name())
		}
	}
	return totals, others
}

// Now returns the bounds of each question, or none for complex weights.
func (w *Watch) Now() []Bounds {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if len(w.questions) > 0 && w.questions[0].Imaginary() != nil {
		return nil
	}
	all := make([]Bounds, len(w.known))
	for i := range w.known {
		p, q := &w.known[i], w.questions[i]
		if p.total != nil {
			all[i] = Bounds{*p.total, *p.total, true}
			continue
		}
		if p.low == nil {
			p.low, p.high = extremes(q.Vars())
		}
		if all[i] = (Bounds{Low: bound(q, p.low, -1), High: bound(q, p.high, +1)}); q.Vars().Multiplier().Sign() < 0 {
			all[i].Low, all[i].High = all[i].High, all[i].Low
		}
	}
	return all
}

// extremes returns the bounds that hold whatever the formula.
func extremes(vars *formula.Vars) (low, high *big.Float) {
	if !vars.Weighted() {
		return new(big.Float), new(big.Float).SetMantExp(big.NewFloat(1), len(vars.Shown()))
	}
	product := algebra.FloatOne
	size := func(l formula.Lit) algebra.Float { return algebra.FromRat(new(big.Rat).Abs(vars.Weight(l))) }
	for _, v := range vars.Shown() {
		product = product.Mul(size(v.Lit(true)).Add(size(v.Lit(false))))
	}
	if low, high = new(big.Float), product.Big(); algebra.Cancels(vars) {
		low.Neg(high)
	}
	return low, high
}

// bound returns a lower (-1) or upper (+1) bound as a total, so that it is still one when printed.
func bound(q query.Question, x *big.Float, side int) Total {
	const lastDigit = 1e-16
	t := Total{Name: q.Name(), vars: q.Vars()}
	if t.vars.Weighted() {
		t.Rounded = moved(x, float64(side)*lastDigit)
		return t.multiplied()
	}
	whole, accuracy := x.Int(nil)
	if side < 0 && accuracy == big.Below {
		whole.Add(whole, big.NewInt(1))
	}
	if all := len(t.vars.Shown()); whole.BitLen() > all {
		whole.Lsh(big.NewInt(1), uint(all))
	}
	t.Exact = new(big.Rat).SetInt(whole)
	return t.multiplied()
}

// moved returns x plus a share of its size.
func moved(x *big.Float, share float64) *big.Float {
	step := new(big.Float).SetPrec(128).Abs(x)
	return step.Add(x, step.Mul(step, big.NewFloat(share)))
}

// String gives the bounds to four digits, rounded outwards.
func (b Bounds) String() string {
	return fmt.Sprintf("between %s and %s", b.Low.brief(-1), b.High.brief(+1))
}

func (t Total) brief(side int) string {
	const short = 1e9
	x := t.float()
	if !t.vars.Weighted() && x.Cmp(big.NewFloat(short)) < 0 || x.Sign() == 0 {
		return t.Text(false)
	}
	if x.Sign() == side { // cutting digits off would move it inwards
		x = moved(x, float64(side)*1e-3)
	}
	const dropped = 13 // of 17 digits
	digits, exponent, _ := strings.Cut(decimal.Scientific(x), "e")
	return digits[:len(digits)-dropped] + "e" + exponent
}

// BoundsJSON is the JSON form of Bounds.
type BoundsJSON struct {
	Name     string `json:"name,omitempty"`
	Low      string `json:"low"`
	High     string `json:"high"`
	Type     string `json:"type"`
	Finished bool   `json:"finished"`
}

// WriteBounds prints an input's bounds as WriteTotals does its totals. Only finished ones can be fractions.
func WriteBounds(w io.Writer, all []Bounds, form render.Form, fraction bool) error {
	rows := make([]BoundsJSON, len(all))
	var lines strings.Builder
	for i, b := range all {
		rows[i] = BoundsJSON{"", b.Low.Text(fraction && b.Finished), b.High.Text(fraction && b.Finished), kind(b.Low.vars, false), b.Finished}
		if len(all) > 1 {
			rows[i].Name = b.Low.Name
			lines.WriteString(render.Cell(b.Low.Name, render.Text) + "\t")
		}
		lines.WriteString(rows[i].Low + "\t" + rows[i].High + "\n")
	}
	switch {
	case form == render.JSON && len(all) == 1:
		return render.WriteJSON(w, rows[0])
	case form == render.JSON:
		return render.WriteJSON(w, map[string][]BoundsJSON{"outputs": rows})
	}
	_, err := io.WriteString(w, lines.String())
	return err
}
