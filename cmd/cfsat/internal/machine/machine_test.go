package machine

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheLeastLimitWins(t *testing.T) {
	for want, files := range map[int64]map[string]string{
		16 << 30: {"proc/self/limits": "Max address space  unlimited  unlimited  bytes\n"},
		3 << 30:  {"proc/self/limits": "Max address space  4294967296  unlimited  bytes\n"},
		1000:     {"proc/self/cgroup": "0::/job/step\n", "sys/fs/cgroup/job/step/memory.max": "max\n", "sys/fs/cgroup/job/memory.max": "1000\n"},
		2000:     {"proc/self/cgroup": "5:cpu:/\n4:memory:/docker/1\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "2000\n"},
	} {
		files["proc/meminfo"] = "MemTotal:  16777216 kB\n"
		require.Equal(t, want, limitIn(func(path string) string { return files[path[1:]] }))
	}
}

func TestSlurmsAllocation(t *testing.T) {
	for want, env := range map[int64]map[string]string{
		math.MaxInt64: {"SLURM_MEM_PER_NODE": "0", "SLURM_CPUS_ON_NODE": "4"},
		500 << 20:     {"SLURM_MEM_PER_NODE": "500", "SLURM_CPUS_ON_NODE": "4"},
		100 << 20:     {"SLURM_MEM_PER_CPU": "100"},
		200 << 20:     {"SLURM_MEM_PER_CPU": "100", "SLURM_CPUS_PER_TASK": "2", "SLURM_CPUS_ON_NODE": "4"},
		400 << 20:     {"SLURM_MEM_PER_CPU": "100", "SLURM_CPUS_ON_NODE": "4"},
		600 << 20:     {"SLURM_MEM_PER_GPU": "300", "SLURM_GPUS_ON_NODE": "2"},
	} {
		require.Equal(t, want, allocated(func(name string) string { return env[name] }), env)
	}
}

func TestTheSystemTellsItsMemory(t *testing.T) { require.Greater(t, installed(), int64(1<<20)) }
