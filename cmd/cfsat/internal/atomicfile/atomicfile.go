// Package atomicfile writes a file so that readers see all of it or none.
package atomicfile

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
)

// File is written under a temporary name, and takes its own at Commit.
type File struct {
	*os.File
	path string // empty for a device or a pipe, which is written directly
}

// Create starts a file that will replace the one at path.
func Create(path string) (*File, error) {
	existing, err := os.Stat(path)
	if err == nil && !existing.Mode().IsRegular() {
		direct, err := os.OpenFile(path, os.O_WRONLY, 0)
		return &File{File: direct}, err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	temporary, err := os.OpenFile(filepath.Join(filepath.Dir(path), ".cfsat-"+strconv.FormatUint(rand.Uint64(), 36)), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, &fs.PathError{Op: "create", Path: path, Err: failure.Err}
	}
	f := &File{temporary, path}
	if existing != nil {
		if err := f.Chmod(existing.Mode().Perm()); err != nil {
			f.Discard()
			return nil, err
		}
	}
	return f, nil
}

// Commit closes the file and gives it its name.
func (f *File) Commit() error {
	if f.path == "" {
		return f.Close()
	}
	err := errors.Join(f.Sync(), f.Close())
	if err == nil {
		err = os.Rename(f.Name(), f.path)
	}
	if err != nil {
		f.Discard()
	}
	return err
}

// Discard leaves whatever was at the path as it was.
func (f *File) Discard() {
	_ = f.Close() // nothing in it is wanted
	if f.path != "" {
		_ = os.Remove(f.Name())
	}
}

// Write replaces the file at path with content.
func Write(path string, content []byte) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	if _, err := f.Write(content); err != nil {
		f.Discard()
		return err
	}
	return f.Commit()
}
