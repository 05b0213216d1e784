package main

import (
	"fmt"
	"math/big"
	"strconv"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
	"github.com/cfsat/cfsat/internal/text/decimal"
)

// totalFlags say how to print a count.
type totalFlags struct {
	Exact bool   `help:"Print a weighted count as a fraction."`
	To    string `enum:"text,json,mcc" default:"text" help:"The output's format: text, json, or mcc for the lines of the model counting competition."`
}

// total is a count or a weight.
type total struct {
	vars        *formula.Vars
	satisfiable bool
	exact       *big.Rat // nil if only the rounded value is known
	rounded     *big.Float
}

func (t total) float() *big.Float {
	if t.exact == nil {
		return t.rounded
	}
	return algebra.Quotient(t.exact.Num(), t.exact.Denom())
}

// kind is the competition's name for the type of count.
func (t total) kind() string {
	kind := "mc"
	if t.vars.Weighted() {
		kind = "w" + kind
	}
	if t.vars.Projected() {
		kind = "p" + kind
	}
	return kind
}

type jsonTotal struct {
	Name        string `json:"name,omitempty"`
	Count       string `json:"count"`
	Type        string `json:"type"`
	Satisfiable bool   `json:"satisfiable"`
}

func (f totalFlags) text(t total) string {
	if f.Exact || !t.vars.Weighted() {
		return t.exact.RatString()
	}
	return decimal.Scientific(t.float())
}

func (f totalFlags) asJSON(t total) jsonTotal {
	return jsonTotal{Count: f.text(t), Type: t.kind(), Satisfiable: t.satisfiable}
}

func (f totalFlags) write(e *env, t total) (err error) {
	switch e.format(f.To) {
	case "json":
		return writeJSON(e, f.asJSON(t))
	case "mcc":
		_, err = fmt.Fprint(e.out, competitionLines(t))
	default:
		_, err = fmt.Fprintln(e.out, f.text(t))
	}
	return err
}

func competitionLines(t total) string {
	status, estimate, logarithm, exact := "SATISFIABLE", "log10", "-inf", "int "+t.exact.Num().String()
	if !t.satisfiable {
		status = "UNSATISFIABLE"
	}
	if t.exact.Sign() < 0 {
		estimate = "neglog10"
	}
	if t.exact.Sign() != 0 {
		logarithm = strconv.FormatFloat(decimal.Log10(t.float()), 'g', 15, 64)
	}
	if t.vars.Weighted() {
		exact = "frac " + t.exact.String()
	}
	return fmt.Sprintf("s %s\nc s type %s\nc s %s-estimate %s\nc s exact arb %s\n", status, t.kind(), estimate, logarithm, exact)
}
