package tptp

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/cfsat/cfsat/parser/internal/syntax"
)

// inclusion is an include that is being read.
type inclusion struct {
	offset int
	found  map[string]bool // has a key for each selected name; nil selects all
}

// selects reports whether every open include takes the named formula.
func (r *reader) selects(name string) bool {
	for _, open := range slices.Backward(r.open) {
		if open.found == nil {
			continue
		}
		if _, listed := open.found[name]; !listed {
			return false
		}
		open.found[name] = true
	}
	return true
}

func (r *reader) include(statement *include) error {
	name, offset := statement.Path.Value, statement.Path.Pos.Offset
	path, found := findInclude(name, r.File.Name)
	if !found {
		return r.File.Errorf(offset, "cannot find %q beside this file or in the folder that $TPTP names", name)
	}
	open := inclusion{offset: offset}
	if statement.Names != nil {
		open.found = map[string]bool{}
	}
	for _, selected := range statement.Names {
		open.found[selected.Name.Value] = false
	}
	outer := r.File
	r.open = append(r.open, open)
	if err := r.includes.Read(path, outer.At(offset), r.read); err != nil {
		return err
	}
	r.File, r.open = outer, r.open[:len(r.open)-1]
	for _, selected := range statement.Names {
		if !open.found[selected.Name.Value] {
			return r.File.Errorf(selected.Name.Pos.Offset, "%q has no formula called %s", name, syntax.Describe(&selected.Name))
		}
	}
	return nil
}

// findInclude also looks two folders up, where the TPTP library's root is from its problems.
func findInclude(name, from string) (string, bool) {
	beside := filepath.Dir(from)
	for _, folder := range []string{beside, os.Getenv("TPTP"), filepath.Join(beside, "..", "..")} {
		path := name
		if !filepath.IsAbs(name) {
			path = filepath.Join(folder, name)
		}
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			return path, true
		}
	}
	return "", false
}
