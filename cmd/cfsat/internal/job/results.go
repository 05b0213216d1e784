package job

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/query/counting"
)

// result is the stored outcome of a part.
type result struct {
	Job         string `json:"job"`
	Part        int    `json:"part"`
	Value       string `json:"value"` // a whole number, a fraction, a float in hexadecimal, or a real and an imaginary fraction with a space between
	Satisfiable bool   `json:"satisfiable"`
	Checksum    string `json:"checksum"`
}

func (r result) checksum() string {
	return checksum(fmt.Appendf(nil, "%s %d %s %t", r.Job, r.Part, r.Value, r.Satisfiable))
}

func (j *Job) resultPath(part int) string {
	return filepath.Join(j.Dir, resultsFolder, strconv.Itoa(part)+".json")
}

// load returns a part's result, unless that is missing, damaged or of another job.
func (j *Job) load(part int) (r result, ok bool) {
	err := readJSON(j.resultPath(part), &r)
	return r, err == nil && r.Job == j.id && r.Part == part && r.Checksum == r.checksum()
}

// Work counts one part and stores its result, unless that is there already.
func (j *Job) Work(ctx context.Context, part int, options plan.Options) error {
	if part < 0 || part >= j.Parts {
		return fmt.Errorf("the job has parts 0 to %d, and no part %d", j.Parts-1, part)
	}
	if _, done := j.load(part); done {
		return nil
	}
	r := result{Job: j.id, Part: part, Value: "0"}
	if part < len(j.Cubes) {
		r.Satisfiable = true
		report := options.Report
		options.Assume, options.Report = j.Cubes[part], func(p plan.Part) {
			if r.Satisfiable = p.Satisfiable; report != nil {
				report(p)
			}
		}
		var err error
		if r.Value, err = j.value(ctx, options); err != nil {
			return err
		}
	}
	r.Checksum = r.checksum()
	if err := os.MkdirAll(j.path(resultsFolder), 0o777); err != nil { // a copy may have lost the empty folder
		return err
	}
	return writeJSON(j.resultPath(part), r)
}

func (j *Job) value(ctx context.Context, options plan.Options) (text string, err error) {
	err = counting.Models{Formula: j.Formula, Options: options, Imaginary: j.Imaginary}.Evaluate(ctx, j.Formula.Vars(), j.exact, func(_ int, value counting.Value) {
		switch {
		case value.Imaginary != nil:
			text = value.Exact.RatString() + " " + value.Imaginary.Exact.RatString()
		case value.Exact != nil:
			text = value.Exact.RatString()
		default:
			text = value.Rounded.Text('p', 0)
		}
	})
	return text, err
}

// parseValue reads a rounded weight as a Float, since a Rat refuses a large exponent.
func parseValue(text string) (*big.Rat, bool) {
	if !strings.Contains(text, "p") {
		return new(big.Rat).SetString(text)
	}
	rounded, _, err := big.ParseFloat(text, 0, uint(4*len(text)), big.ToZero)
	if err != nil || rounded.IsInf() {
		return nil, false
	}
	value, _ := rounded.Rat(nil)
	return value, true
}

func add(sum *big.Rat, text string) bool {
	value, ok := parseValue(text)
	if ok {
		sum.Add(sum, value)
	}
	return ok
}

// Sum is the total of all parts.
type Sum struct {
	Value       counting.Value
	Exact       bool // the parts were not rounded
	Satisfiable bool
}

// Merge adds up the parts, or names those that have no valid result.
func (j *Job) Merge() (Sum, error) {
	re, im := new(big.Rat), new(big.Rat)
	sum := Sum{Value: counting.Value{Exact: re}, Exact: j.exact}
	if j.Imaginary != nil {
		sum.Value.Imaginary = &counting.Value{Exact: im}
	}
	var missing []int
	for part := range j.Parts {
		r, ok := j.load(part)
		first, second, _ := strings.Cut(r.Value, " ")
		if !ok || !add(re, first) || !add(im, cmp.Or(second, "0")) {
			missing = append(missing, part)
		}
		sum.Satisfiable = sum.Satisfiable || r.Satisfiable
	}
	if len(missing) > 0 {
		return Sum{}, fmt.Errorf("%d of %d parts have no result of this job: %s\nrun each with cfsat work, or resubmit them:\n    %s",
			len(missing), j.Parts, ranges(missing), j.resubmission(missing))
	}
	return sum, nil
}
