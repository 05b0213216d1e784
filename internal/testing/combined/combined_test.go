package combined

import (
	"flag"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/testing/oracle"
)

var (
	formats   = slices.Concat(formulaFormats, dimacsFormats, circuitFormats, featureFormats, faultTreeFormats)
	questions = slices.Concat(countQuestions, complexQuestions, costQuestions, conversionQuestions, solverQuestions, diagnosisQuestions, comparisonQuestions, faultTreeQuestions)
)

var (
	firstSeed = flag.Int("seed", 1, "the seed of the first case; 0 takes it from the clock")
	cases     = flag.Int("cases", 2000, "how many cases to try")
	duration  = flag.Duration("for", 0, "try cases for this long, however many they are")
	only      = flag.String("only", "", "the formats, questions and doors to draw from, separated by commas")
	binary    = flag.String("binary", "", "the cfsat to test, in place of a fresh build")
)

// format is a language of inputs.
type format struct {
	name string
	draw func(roll oracle.Dice) *input
}

// question is something to ask, with the means to check its answer.
type question struct {
	name  string
	flags flagSet           // those that it takes
	doors []door            // those that it has
	suits func(*input) bool // nil if every input does
	check func(*trial)
}

func TestCombinations(t *testing.T) {
	if *binary == "" {
		*binary = filepath.Join(t.TempDir(), "cfsat")
		output, err := exec.Command("go", "build", "-buildvcs=false", "-o", *binary, "github.com/cfsat/cfsat/cmd/cfsat").CombinedOutput()
		require.NoError(t, err, string(output))
	}
	start, seed := time.Now(), *firstSeed
	if seed == 0 {
		seed = int(start.UnixMicro())
	}
	folder, asked := t.TempDir(), map[string]int{}
	for n := 0; n < *cases && *duration == 0 || time.Since(start) < *duration; n++ {
		rolls := freshRolls(seed + n)
		c := try(folder, rolls)
		if c.failure != "" {
			shrink(rolls, func(smaller *tapes) bool {
				other := try(folder, smaller)
				if other.failure != "" {
					c = other
				}
				return other.failure != ""
			})
			t.Fatalf("-seed %d -cases 1 fails, and shrinks to %s:\n\n%s\n%s", seed+n, c.title, c.script(), c.failure)
		}
		if c.asked {
			asked[c.question.name]++
		}
	}
	t.Log("asked:", asked)
	for _, q := range questions {
		if *only == "" && *cases >= 1000 {
			require.Positive(t, asked[q.name], "%s was never asked", q.name)
		}
	}
}

// try draws a case and runs it.
func try(folder string, rolls *tapes) (c *trial) {
	c = &trial{folder: folder, roll: rolls.dice(detailRolls)}
	defer c.recoverFailure()
	choose := rolls.dice(choiceRolls)
	format := pick(choose, chosen(formats, func(f format) string { return f.name }))
	c.input = format.draw(rolls.dice(inputRolls))
	suited := slices.DeleteFunc(chosen(questions, func(q question) string { return q.name }), func(q question) bool {
		return q.suits != nil && !q.suits(c.input)
	})
	if len(suited) == 0 {
		return c
	}
	c.question = pick(choose, suited)
	c.door = pick(choose, chosen(c.question.doors, func(d door) string { return d.name }))
	c.title = fmt.Sprintf("%s of %s by %s", c.question.name, format.name, c.door.name)
	c.drawFlags(rolls.dice(flagRolls))
	c.writeInput()
	c.question.check(c)
	return c
}

// chosen returns the items that -only names, or all if it names none.
func chosen[T any](items []T, name func(T) string) []T {
	names := strings.Split(*only, ",")
	if named := slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !slices.Contains(names, name(item)) }); len(named) > 0 {
		return named
	}
	return slices.Clone(items)
}

func pick[T any](roll oracle.Dice, items []T) T { return items[roll(len(items))] }

// oneIn is true once in n times, and false on a roll of 0.
func oneIn(roll oracle.Dice, n int) bool { return roll(n) == n-1 }
