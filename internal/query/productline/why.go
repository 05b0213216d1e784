package productline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
)

// Explanation is a minimal set of assumptions and constraints that leaves no model.
type Explanation struct {
	Satisfiable bool     `json:"satisfiable"`
	Assumed     []choice `json:"assumed"`
	Constraints []Place  `json:"constraints"`
}

// Why explains a question that has no model.
func Why(ctx context.Context, q query.Question) (Explanation, error) {
	t, err := theoryOf(ctx, q, nil, func(detail.Constraint) bool { return true })
	if err != nil {
		return Explanation{}, err
	}
	conflict, err := t.Conflict(ctx, q.Assumed())
	if conflict == nil {
		return Explanation{true, []choice{}, []Place{}}, err
	}
	if q.Input.Stored != nil {
		q.Warnf("a stored grammar does not keep its constraints, so only assumptions are named; ask its source for the others")
	}
	return Explanation{false, choicesOf(q.Vars(), conflict.Assumed), t.placesOf(conflict.Constraints)}, err
}

// Write prints JSON, or a line for each reason.
func (e Explanation) Write(_ context.Context, w io.Writer, form render.Form) error {
	if form == render.JSON {
		return render.WriteJSON(w, e)
	}
	var text strings.Builder
	switch {
	case e.Satisfiable:
		text.WriteString("There is a model, so there is nothing to explain.\n")
	case len(e.Assumed)+len(e.Constraints) == 0:
		text.WriteString("There is no model, whatever is assumed.\n")
	default:
		text.WriteString("There is no model, because these cannot all hold:\n")
	}
	for _, assumed := range e.Assumed {
		fmt.Fprintln(&text, "assumed:", assumed)
	}
	for _, place := range e.Constraints {
		fmt.Fprintln(&text, place)
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// Retraction is a smallest set of assumptions without which there is a model.
type Retraction struct {
	Drop []choice `json:"drop"`
}

// Repair says which assumptions to take back.
func Repair(ctx context.Context, q query.Question) (Retraction, error) {
	t, err := theoryOf(ctx, q, nil, func(detail.Constraint) bool { return false })
	if err != nil {
		return Retraction{}, err
	}
	drop, possible, err := t.Repair(ctx, q.Assumed())
	if err == nil && !possible {
		err = errors.New("there is no model even without the assumptions, so none can be taken back to give one; ask why instead")
	}
	return Retraction{choicesOf(q.Vars(), drop)}, err
}

// Write prints JSON, or a line for each assumption.
func (r Retraction) Write(_ context.Context, w io.Writer, form render.Form) error {
	if form == render.JSON {
		return render.WriteJSON(w, r)
	}
	text := "There is a model, so there is nothing to take back.\n"
	if len(r.Drop) > 0 {
		text = "There is a model if these assumptions are taken back:\n" + strings.Join(each(r.Drop, choice.String), "\n") + "\n"
	}
	_, err := io.WriteString(w, text)
	return err
}
