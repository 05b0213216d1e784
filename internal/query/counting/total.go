package counting

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/text/decimal"
)

// Total is a count or a weight.
type Total struct {
	Name      string          // of a circuit's output
	Tolerance *plan.Tolerance // if it is an estimate

	vars        *formula.Vars
	satisfiable bool
	Value
}

// SumOfParts returns the total of a count over these variables that was made in parts.
func SumOfParts(vars *formula.Vars, sum Value, satisfiable bool) Total {
	return Total{vars: vars, satisfiable: satisfiable, Value: sum}.multiplied()
}

// TotalOf is one pass over the words of a question.
func TotalOf(ctx context.Context, q query.Question, words rules.Assumed, exact bool) (Total, error) {
	t := Total{Name: q.Name(), vars: words.Vars()}
	err := Models{Words: &words, Imaginary: q.Imaginary()}.Evaluate(ctx, t.vars, exact, func(_ int, value Value) { t.Value = value })
	t.satisfiable = t.float().Sign() != 0 || t.vars.Weighted() && !words.Empty()
	return t.multiplied(), err
}

// multiplied turns the total of what a preprocessor left into that of the original formula.
func (t Total) multiplied() Total {
	if t.vars.Multiplied() {
		t.Value = t.Times(t.vars.Multiplier())
		t.satisfiable = t.satisfiable && (t.vars.Weighted() || t.vars.Multiplier().Sign() != 0)
	}
	return t
}

// Satisfiable reports whether there is a model, which a weight of 0 does not tell.
func (t Total) Satisfiable() bool { return t.satisfiable }

// kind is the competition's name for the type of count.
func kind(vars *formula.Vars, isComplex bool) string {
	if isComplex {
		return "amc-complex"
	}
	kind := "mc"
	if vars.Weighted() {
		kind = "w" + kind
	}
	if vars.Projected() {
		kind = "p" + kind
	}
	return kind
}

// TotalJSON is the JSON form of a Total.
type TotalJSON struct {
	Name        string `json:"name,omitempty"`
	Count       string `json:"count"`
	Type        string `json:"type"`
	Satisfiable bool   `json:"satisfiable"`

	Estimate bool    `json:"estimate,omitempty"`
	Epsilon  float64 `json:"epsilon,omitempty"`
	Delta    float64 `json:"delta,omitempty"`
}

// Text returns a whole number; or for a weight 17 digits, or the fraction, which needs an exact total.
func (t Total) Text(fraction bool) string {
	return t.Format(fraction || !t.vars.Weighted(), decimal.Scientific)
}

// JSON returns the total without its name.
func (t Total) JSON(fraction bool) TotalJSON {
	result := TotalJSON{Count: t.Text(fraction), Type: kind(t.vars, t.Imaginary != nil), Satisfiable: t.satisfiable}
	if t.Tolerance != nil {
		result.Estimate, result.Epsilon, result.Delta = true, t.Tolerance.Epsilon, t.Tolerance.Delta
	}
	return result
}

// WriteTotals prints an input's totals, by name if it has several outputs.
func WriteTotals(w io.Writer, totals []Total, form render.Form, fraction bool) error {
	switch {
	case len(totals) != 1:
		return WriteOutputs(w, totals, nil, form, fraction)
	case form == render.JSON:
		return render.WriteJSON(w, totals[0].JSON(fraction))
	}
	_, err := io.WriteString(w, totals[0].Text(fraction)+"\n")
	return err
}

// WriteOutputs prints totals by name. JSON also names the outputs that a limit has left without one.
func WriteOutputs(w io.Writer, totals []Total, unfinished []string, form render.Form, fraction bool) error {
	outputs := make([]TotalJSON, len(totals))
	var lines strings.Builder
	for i, t := range totals {
		outputs[i] = t.JSON(fraction)
		outputs[i].Name = t.Name
		lines.WriteString(render.Cell(t.Name, render.Text) + "\t" + outputs[i].Count + "\n")
	}
	if form == render.JSON {
		return render.WriteJSON(w, struct {
			Outputs    []TotalJSON `json:"outputs"`
			Unfinished []string    `json:"unfinished,omitempty"`
		}{outputs, unfinished})
	}
	_, err := io.WriteString(w, lines.String())
	return err
}

// CompetitionLines returns a total as the model counting competition wants it. A weight
// is a fraction if it is exact, unless asDecimal is set.
func (t Total) CompetitionLines(asDecimal bool) string {
	status, method, notation, guarantee := "SATISFIABLE", "exact", "arb int", ""
	if !t.satisfiable {
		status = "UNSATISFIABLE"
	}
	if t.Tolerance != nil {
		method, guarantee = "approx", fmt.Sprintf("c s pac guarantees epsilon: %v delta: %v\n", t.Tolerance.Epsilon, t.Tolerance.Delta)
	}
	logarithms, number := logarithmLine(t.Fraction(), ""), t.Text(false)
	if t.Imaginary != nil {
		logarithms = logarithmLine(t.Fraction(), "-real") + logarithmLine(t.Imaginary.Fraction(), "-imag")
	}
	switch {
	case !t.vars.Weighted():
	case asDecimal:
		notation = "double prec-sci"
	case t.Exact == nil:
		notation = "arb prec-sci"
	default:
		if notation, number = "arb frac", t.Exact.String(); t.Imaginary != nil {
			number = decimal.Complex(number, t.Imaginary.Exact.String())
		}
	}
	return fmt.Sprintf("s %s\nc s type %s\n%sc s %s %s %s\n%s", status, kind(t.vars, t.Imaginary != nil), logarithms, method, notation, number, guarantee)
}

func logarithmLine(value *big.Rat, part string) string {
	estimate, logarithm := "log10", "-inf"
	if value.Sign() < 0 {
		estimate = "neglog10"
	}
	if value.Sign() != 0 {
		logarithm = decimal.Log10(value).Text('g', 15)
	}
	return fmt.Sprintf("c s %s-estimate%s %s\n", estimate, part, logarithm)
}
