// Package machine finds how much memory the process may use.
package machine

import (
	"cmp"
	"math"
	"os"
	"path"
	"strconv"
	"strings"
)

// assumedMemory stands in where the system does not tell.
const assumedMemory = 8 << 30

// Memory returns the least of the machine's memory and the limits on the process.
func Memory() int64 {
	return min(cmp.Or(installed(), assumedMemory), allocated(os.Getenv), limitIn(kernelFile))
}

// allocated returns what Slurm gave the job, which a cluster without cgroups does not enforce until it kills it.
func allocated(getenv func(string) string) int64 {
	setting := func(name string) int64 {
		n, _ := strconv.ParseInt(getenv("SLURM_"+name), 10, 32) // 0 if unset, as for no limit
		return max(n, 0)
	}
	mebibytes := cmp.Or(
		setting("MEM_PER_NODE"),
		setting("MEM_PER_CPU")*cmp.Or(setting("CPUS_PER_TASK"), setting("CPUS_ON_NODE"), 1),
		setting("MEM_PER_GPU")*cmp.Or(setting("GPUS_ON_NODE"), 1))
	if mebibytes == 0 || mebibytes > math.MaxInt64>>20 {
		return math.MaxInt64
	}
	return mebibytes << 20
}

// limitIn returns the least limit that Linux shows in its files.
func limitIn(read func(path string) string) int64 {
	least := int64(math.MaxInt64)
	if kibibytes, ok := number(read("/proc/meminfo"), "MemTotal:"); ok { // a container may show less than is installed
		least = kibibytes << 10
	}
	// Go reserves address space well beyond what it uses.
	const reserved = 1 << 30
	if bytes, ok := number(read("/proc/self/limits"), "Max address space"); ok {
		least = min(least, max(bytes-reserved, bytes/4))
	}
	for line := range strings.Lines(read("/proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		mount, file := "/sys/fs/cgroup", "memory.max"
		if len(fields) < 3 || fields[1] != "" && fields[1] != "memory" {
			continue
		} else if fields[1] == "memory" {
			mount, file = "/sys/fs/cgroup/memory", "memory.limit_in_bytes"
		}
		for group, more := path.Join("/", fields[2]), true; more; group, more = path.Dir(group), group != "/" {
			if bytes, ok := number(read(path.Join(mount, group, file)), ""); ok {
				least = min(least, bytes)
			}
		}
	}
	return least
}

// number returns the number that follows a label.
func number(text, label string) (int64, bool) {
	_, rest, _ := strings.Cut(text, label)
	for first := range strings.FieldsSeq(rest) {
		n, err := strconv.ParseInt(first, 10, 64)
		return n, err == nil
	}
	return 0, false
}
