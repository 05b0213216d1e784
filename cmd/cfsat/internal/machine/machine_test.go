package machine

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"
)

func TestTheLeastLimitWins(t *testing.T) {
	for want, files := range map[int64]map[string]string{
		16 << 30: {"proc/self/limits": "Max address space  unlimited  unlimited  bytes\n"},
		3 << 30:  {"proc/self/limits": "Max address space  4294967296  unlimited  bytes\n"},
		1000:     {"proc/self/cgroup": "0::/job/step\n", "sys/fs/cgroup/job/step/memory.max": "max\n", "sys/fs/cgroup/job/memory.max": "1000\n"},
		2000:     {"proc/self/cgroup": "5:cpu:/\n4:memory:/docker/1\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "2000\n"},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal:  16777216 kB\n")}}
		for name, content := range files {
			root[name] = &fstest.MapFile{Data: []byte(content)}
		}
		require.Equal(t, want, memoryIn(root))
	}
}
