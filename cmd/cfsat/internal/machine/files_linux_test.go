package machine

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAKernelFileIsReadWhole(t *testing.T) {
	for _, path := range []string{"/proc/self/limits", "machine.go", "/proc/absent"} {
		want, _ := os.ReadFile(path)
		require.Equal(t, string(want), kernelFile(path))
	}
}
