// Package eager lets tests reach, with small inputs, the techniques that only a long run starts.
package eager

import (
	"os"
	"strconv"
)

// Choice is 0 in normal use. Any other value starts every technique at once, and chooses the plan
// that a race tries first. It comes from the environment, since tests also run the command.
var Choice, _ = strconv.Atoi(os.Getenv("CFSAT_EAGER"))

// After returns the work, or the size, from which a technique starts.
func After[N ~int | ~int64 | ~float64](threshold N) N {
	if Choice > 0 {
		return N(1 + Choice%7)
	}
	return threshold
}
