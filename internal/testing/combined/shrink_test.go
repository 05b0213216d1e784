package combined

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// Each part of a case has rolls of its own, so that shrinking one leaves the others as they are.
const (
	inputRolls = iota
	flagRolls
	detailRolls
	choiceRolls
	numTapes
)

// tapes record the rolls that make a case.
type tapes struct {
	rolls [numTapes][]int
	used  [numTapes]int
	fresh oracle.Dice // what follows the end of a tape: nil for zeros
}

func freshRolls(seed int) *tapes { return &tapes{fresh: oracle.Seeded(seed)} }

func (t *tapes) dice(tape int) oracle.Dice {
	return func(n int) int {
		if t.used[tape] == len(t.rolls[tape]) {
			if t.fresh == nil {
				return 0
			}
			t.rolls[tape] = append(t.rolls[tape], t.fresh(n))
		}
		t.used[tape]++
		return t.rolls[tape][t.used[tape]-1] % n
	}
}

// shrink deletes and lowers rolls for as long as their case still fails.
func shrink(t *tapes, fails func(*tapes) bool) {
	attempts := 2000 // each starts a process or more
	replace := func(tape, from, to int, with ...int) bool {
		if attempts--; attempts < 0 {
			return false
		}
		smaller := &tapes{rolls: t.rolls}
		smaller.rolls[tape] = slices.Concat(t.rolls[tape][:from], with, t.rolls[tape][to:])
		if !fails(smaller) {
			return false
		}
		for i, used := range smaller.used {
			t.rolls[i] = smaller.rolls[i][:used]
		}
		return true
	}
	for shrunk := true; shrunk; {
		shrunk = false
		for _, span := range []int{64, 16, 8, 5, 4, 3, 2, 1} {
			for tape := range choiceRolls {
				for i := len(t.rolls[tape]) - span; i >= 0; i = min(i-1-span/8, len(t.rolls[tape])-span) {
					shrunk = replace(tape, i, i+span) || shrunk
				}
			}
		}
		for tape := range numTapes {
			for i := 0; i < len(t.rolls[tape]); i++ {
				roll := t.rolls[tape][i]
				shrunk = roll > 0 && replace(tape, i, i+1, 0) || roll > 1 && replace(tape, i, i+1, roll-1) || shrunk
			}
		}
	}
}

func TestShrinkingFindsASmallestCase(t *testing.T) {
	hasLargeNumber := func(rolls *tapes) bool {
		roll := rolls.dice(inputRolls)
		for roll(50) > 0 {
			if roll(10) >= 7 {
				return true
			}
		}
		return false
	}
	rolls := freshRolls(1)
	require.True(t, hasLargeNumber(rolls))
	shrink(rolls, hasLargeNumber)
	require.Equal(t, []int{1, 7}, rolls.rolls[inputRolls])
}
