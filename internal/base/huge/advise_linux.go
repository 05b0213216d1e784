package huge

import "syscall"

// A refusal only leaves the pages as they are.
func advise(pages []byte) { _ = syscall.Madvise(pages, syscall.MADV_HUGEPAGE) }
