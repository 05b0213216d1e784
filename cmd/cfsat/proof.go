package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/cfsat/cfsat/cmd/cfsat/internal/atomicfile"
)

// draft is a proof that is being written. A command that is stopped may still be
// running, so it is the supervisor that removes the draft.
type draft struct {
	sync.Mutex
	file      *atomicfile.File
	abandoned bool
}

// writeProof lets prove stream a proof, and gives it the name path if prove says that it is whole.
func (e *env) writeProof(flag string, to filePath, inputs []string, prove func(io.Writer) (whole bool, err error)) error {
	path := string(to)
	if path == "-" {
		return fmt.Errorf("%s needs a file, since the answer goes to standard output", flag)
	}
	if other := e.overwritten(path, inputs); other != "" {
		return fmt.Errorf("%s would overwrite %s", flag, other)
	}
	e.watchSignals()
	var file *atomicfile.File
	err := e.proof.change(func() (err error) {
		if file, err = atomicfile.Create(e.ctx, path); err == nil {
			e.proof.file = file
		}
		return err
	})
	if err != nil {
		return err
	}
	if whole, err := prove(file); err != nil || !whole {
		if failed, ok := errors.AsType[*fs.PathError](err); ok && failed.Path == file.Name() {
			// Not wrapped: a broken pipe is a failure here, though not on standard output.
			return errors.New("write " + path + ": " + failed.Err.Error())
		}
		return err
	}
	if err := file.Settle(); err != nil { // takes long, so it must not hold up the supervisor
		return err
	}
	return e.proof.change(func() error {
		e.proof.file = nil
		return file.Commit()
	})
}

// overwritten returns the input or output that a path names too, if any.
func (e *env) overwritten(path string, inputs []string) string {
	target, err := os.Stat(path)
	is := func(other fs.FileInfo, failure error) bool {
		return err == nil && failure == nil && target.Mode().IsRegular() && os.SameFile(target, other)
	}
	for _, other := range append([]string{e.Output}, inputs...) {
		if is(os.Stat(other)) || err != nil && areSameEntry(path, other) {
			return other
		}
	}
	switch {
	case is(os.Stdin.Stat()):
		return "standard input"
	case e.out.file == nil && is(os.Stdout.Stat()):
		return "standard output"
	}
	return ""
}

// areSameEntry compares two files that may not exist yet.
func areSameEntry(a, b string) bool {
	first, errFirst := os.Stat(filepath.Dir(a))
	second, errSecond := os.Stat(filepath.Dir(b))
	return filepath.Base(a) == filepath.Base(b) && errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

func (d *draft) change(step func() error) error {
	d.Lock()
	defer d.Unlock()
	if d.abandoned {
		return errInterrupted
	}
	return step()
}

func (d *draft) abandon() {
	d.Lock()
	defer d.Unlock()
	if d.abandoned = true; d.file != nil {
		d.file.Discard()
	}
}
