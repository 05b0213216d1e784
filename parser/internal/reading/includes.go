package reading

import (
	"os"
	"slices"

	"github.com/cfsat/cfsat/internal/source"
)

// MaxIncludes stops files that include each other many times over.
const MaxIncludes = 1000

// Includes reads the files that an input names, within the limits of one input.
// The zero value has read none.
type Includes struct {
	open         []os.FileInfo // the files that are being read, outermost first
	count, bytes int
}

// Read passes the file at path to use. A file that is missing, includes itself
// or passes a limit is reported at the place that names it.
func (in *Includes) Read(path string, at source.Place, use func(*source.File) error) error {
	if in.count == 0 {
		in.bytes = len(at.File.Text)
	}
	outer := len(in.open)
	defer func() { in.open = in.open[:outer] }()
	if info, err := os.Stat(at.File.Name); err == nil && outer == 0 {
		in.open = append(in.open, info)
	}
	info, err := os.Stat(path)
	switch in.count++; {
	case err != nil || !info.Mode().IsRegular():
		return at.Errorf("cannot find the file %q", path)
	case slices.ContainsFunc(in.open, func(open os.FileInfo) bool { return os.SameFile(open, info) }):
		return at.Errorf("%q includes itself, directly or through other files", path)
	case in.count > MaxIncludes:
		return at.Errorf("more includes and imports than the limit of %d", MaxIncludes)
	case info.Size() > int64(source.MaxBytes-in.bytes):
		return tooLarge(path, at)
	}
	file, err := source.ReadFile(path)
	if err != nil {
		return err
	}
	if in.bytes += len(file.Text); in.bytes > source.MaxBytes {
		return tooLarge(path, at)
	}
	if err := file.RequireText(); err != nil {
		return err
	}
	in.open = append(in.open, info)
	return use(file)
}

func tooLarge(path string, at source.Place) error {
	return at.Errorf("with %q, the input is larger than the limit of %d GiB", path, source.MaxBytes>>30)
}
