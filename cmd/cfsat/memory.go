package main

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode"
)

// byteSize is an amount of memory, as in 4GiB, 500MB or 2G.
type byteSize int64

func (b *byteSize) UnmarshalText(text []byte) error {
	number := strings.TrimRightFunc(string(text), unicode.IsLetter)
	unit, known := map[string]float64{
		"": 1, "b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
		"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40, "kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
	}[strings.ToLower(string(text[len(number):]))]
	amount, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if bytes := amount * unit; err == nil && known && 1 <= bytes && bytes < 1<<60 {
		*b = byteSize(bytes)
		return nil
	}
	return fmt.Errorf("expected a size such as 4GiB or 500MB, found %q", text)
}

func (b byteSize) String() string {
	if b >= 1<<30 {
		return fmt.Sprintf("%.4g GiB", float64(b)/(1<<30))
	}
	return fmt.Sprintf("%.4g MiB", float64(b)/(1<<20))
}

// watchMemory stops the command before the kernel would. It also paces the
// collector, which should be idle in a small heap and thrifty in a large one.
func watchMemory(ctx context.Context, limit int64, idle sync.Locker, stop context.CancelCauseFunc) {
	const (
		garbage             = 24 << 20 // tolerated between collections
		thriftiest, laziest = 50, 400
	)
	debug.SetMemoryLimit(limit / 100 * 85)
	debug.SetGCPercent(laziest)
	var usage runtime.MemStats
	exceeded := func() bool {
		runtime.ReadMemStats(&usage)
		return int64(usage.Sys-usage.HeapReleased) > limit
	}
	go func() {
		percent := laziest
		for ctx.Err() == nil {
			time.Sleep(10 * time.Millisecond)
			idle.Lock()
			over := exceeded()
			if idle.Unlock(); over {
				if debug.FreeOSMemory(); exceeded() {
					stop(&limitError{fmt.Sprintf("the memory limit of %v was reached; raise --memory", byteSize(limit))})
				}
			}
			live := usage.NextGC / uint64(100+percent) * 100
			if next := int(min(max(100*garbage/(live+1), thriftiest), laziest)); next != percent {
				percent = next
				debug.SetGCPercent(percent)
			}
		}
	}()
}
