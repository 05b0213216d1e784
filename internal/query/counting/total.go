package counting

import (
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/query/render"
	"github.com/cfsat/cfsat/internal/text/decimal"
)

// Total is a count or a weight.
type Total struct {
	Name      string             // of a circuit's output
	Tolerance *compile.Tolerance // if it is an estimate

	vars        *formula.Vars
	satisfiable bool
	exact       *big.Rat // nil if only the rounded value is known
	rounded     *big.Float
}

// SumOfParts returns the total of a count over these variables that was made in parts.
func SumOfParts(vars *formula.Vars, sum *big.Rat, satisfiable bool) Total {
	return Total{vars: vars, satisfiable: satisfiable, exact: sum}.multiplied()
}

// TotalOf is one pass over the rules of a grammar.
func TotalOf(words rules.Assumed, exact bool) Total {
	vars := words.Vars()
	t := Total{vars: vars}
	switch {
	case !vars.Weighted():
		t.exact = new(big.Rat).SetInt(rules.EvaluateAssumed(words, algebra.Count{}).Total().Big())
	case exact || algebra.Cancels(vars):
		weights := algebra.NewExact(vars)
		t.exact = weights.Rat(rules.EvaluateAssumed(words, weights).Total())
	default:
		t.rounded = rules.EvaluateAssumed(words, algebra.NewRounded(vars)).Total().Big()
	}
	t.satisfiable = t.float().Sign() != 0 || vars.Weighted() && !words.Empty()
	return t.multiplied()
}

// multiplied turns the total of what a preprocessor left into that of the original formula.
func (t Total) multiplied() Total {
	switch multiplier := t.vars.Multiplier(); {
	case !t.vars.Multiplied():
	case t.exact == nil:
		t.rounded = algebra.Times(t.rounded, multiplier)
	default:
		t.exact = new(big.Rat).Mul(t.exact, multiplier)
		t.satisfiable = t.satisfiable && (t.vars.Weighted() || multiplier.Sign() != 0)
	}
	return t
}

func (t Total) float() *big.Float {
	if t.exact == nil {
		return t.rounded
	}
	return algebra.Quotient(t.exact.Num(), t.exact.Denom())
}

// kind is the competition's name for the type of count.
func kind(vars *formula.Vars) string {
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
	if fraction || !t.vars.Weighted() {
		return t.exact.RatString()
	}
	return decimal.Scientific(t.float())
}

// JSON returns the total without its name.
func (t Total) JSON(fraction bool) TotalJSON {
	result := TotalJSON{Count: t.Text(fraction), Type: kind(t.vars), Satisfiable: t.satisfiable}
	if t.Tolerance != nil {
		result.Estimate, result.Epsilon, result.Delta = true, t.Tolerance.Epsilon, t.Tolerance.Delta
	}
	return result
}

// WriteTotals prints an input's totals, by name if it has several outputs.
func WriteTotals(w io.Writer, totals []Total, form render.Form, fraction bool) error {
	switch {
	case len(totals) == 1 && form == render.JSON:
		return render.WriteJSON(w, totals[0].JSON(fraction))
	case form == render.JSON:
		outputs := make([]TotalJSON, len(totals))
		for i, t := range totals {
			outputs[i] = t.JSON(fraction)
			outputs[i].Name = t.Name
		}
		return render.WriteJSON(w, map[string][]TotalJSON{"outputs": outputs})
	}
	var lines strings.Builder
	for _, t := range totals {
		if len(totals) > 1 {
			lines.WriteString(render.Cell(t.Name, render.Text) + "\t")
		}
		lines.WriteString(t.Text(fraction) + "\n")
	}
	_, err := io.WriteString(w, lines.String())
	return err
}

// CompetitionLines returns a total as the model counting competition wants it.
func (t Total) CompetitionLines() string {
	value := t.exact
	if value == nil {
		value, _ = t.rounded.Rat(nil)
	}
	status, estimate, logarithm, method, number := "SATISFIABLE", "log10", "-inf", "exact", "int "+value.Num().String()
	if !t.satisfiable {
		status = "UNSATISFIABLE"
	}
	if value.Sign() < 0 {
		estimate = "neglog10"
	}
	if value.Sign() != 0 {
		logarithm = decimal.Log10(value).Text('g', 15)
	}
	if t.Tolerance != nil {
		method = "approx"
	}
	if t.exact == nil {
		number = "prec-sci " + t.Text(false)
	} else if t.vars.Weighted() {
		number = "frac " + value.String()
	}
	return fmt.Sprintf("s %s\nc s type %s\nc s %s-estimate %s\nc s %s arb %s\n", status, kind(t.vars), estimate, logarithm, method, number)
}
