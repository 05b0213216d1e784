package atomicfile

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// follow returns the path that a chain of links ends at, whether a file is there
// or not. It stops at a descriptor, whose link is no name to replace.
func follow(path string) (string, error) {
	const maxLinks = 40
	for range maxLinks {
		dir, name := filepath.Split(path) // unlike Dir, it leaves ".." to be resolved after the links
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", err
		}
		path = filepath.Join(dir, name)
		target, err := os.Readlink(path)
		if isLink := err == nil; !isLink || isDescriptor(path) {
			return path, nil
		}
		if path = target; !filepath.IsAbs(target) {
			path = dir + string(filepath.Separator) + target
		}
	}
	return "", errors.New("too many levels of symbolic links")
}

// isDescriptor reports whether a path without links names an open file of some process.
func isDescriptor(path string) bool {
	dir := filepath.Dir(path)
	return dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") && filepath.Base(dir) == "fd"
}

// ownDescriptor finds the descriptor behind a name such as /dev/stdout. Opened again,
// it would not share its position with the shell's, and writes would overlap.
func ownDescriptor(path string) (uintptr, bool) {
	n, err := strconv.ParseUint(filepath.Base(path), 10, 31)
	own := strings.HasPrefix(path, "/dev/") || strings.HasPrefix(path, "/proc/"+strconv.Itoa(os.Getpid())+"/")
	return uintptr(n), err == nil && own && isDescriptor(path)
}
