package main

import (
	"context"
	"io"
	"os"
	"sync"
	"time"

	"github.com/cfsat/cfsat/cmd/cfsat/internal/atomicfile"
)

// output is where results go. A command that is stopped may still be running,
// so closing waits for a write under way, and no number is ever cut.
type output struct {
	writing       sync.Mutex
	to            io.Writer
	file          *atomicfile.File // nil for standard output
	eraseProgress func()           // the bar may share a terminal with the results
}

func newOutput(ctx context.Context, path string, eraseProgress func()) (*output, error) {
	if path == "" || path == "-" {
		return &output{to: os.Stdout, eraseProgress: eraseProgress}, nil
	}
	file, err := atomicfile.Create(ctx, path)
	return &output{to: file, file: file, eraseProgress: eraseProgress}, err
}

func (o *output) Write(p []byte) (int, error) {
	o.eraseProgress()
	o.writing.Lock()
	defer o.writing.Unlock()
	return o.to.Write(p)
}

// close keeps the file if the command succeeded. It returns the command's error, or its own.
func (o *output) close(failure error) error {
	const patience = time.Second // a pipe that no one reads blocks for ever
	for deadline := time.Now().Add(patience); !o.writing.TryLock() && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
	switch {
	case o.file == nil:
	case failure == nil:
		return o.file.Commit()
	default:
		o.file.Discard()
	}
	return failure
}
