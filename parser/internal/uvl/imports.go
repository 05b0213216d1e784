package uvl

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/syntax"
)

// imported is a model in another file. It is read where the tree names its root.
type imported struct {
	source.Place
	alias, path string
	attached    bool
}

func (r *reader) declareImport(w *syntax.Window, at source.Place) error {
	line, err := parseImport(w)
	if err != nil {
		return err
	}
	alias, err := join(line.Path, at)
	if err == nil && line.Alias != nil {
		alias, err = join(line.Alias, at)
	}
	switch {
	case err != nil:
		return err
	case r.findImport(alias) != nil:
		return at.Errorf("there is already an import called %q", source.Clip(alias))
	case len(r.imports) == reading.MaxIncludes:
		return at.Errorf("more imports than the limit of %d", reading.MaxIncludes)
	}
	path := filepath.Join(filepath.Dir(r.file.Name), filepath.Join(line.Path...)) + ".uvl"
	r.imports = append(r.imports, &imported{Place: at, alias: alias, path: path})
	return nil
}

func (r *reader) findImport(alias string) *imported {
	if i := slices.IndexFunc(r.imports, func(i *imported) bool { return i.alias == alias }); i >= 0 {
		return r.imports[i]
	}
	return nil
}

// attach reads the model whose root a dotted name is, into a group.
func (r *reader) attach(path []string, g *group, at source.Place) (*feature, error) {
	alias, name := strings.Join(path[:len(path)-1], "."), path[len(path)-1]
	i := r.findImport(alias)
	switch {
	case i == nil:
		return nil, at.Errorf("there is no import called %q", source.Clip(alias))
	case i.attached:
		return nil, at.Errorf("the import %q is already in the tree; import it again under another alias", source.Clip(alias))
	}
	i.attached = true
	sub := &reader{composition: r.composition, prefix: r.prefix + alias + ".", top: g}
	if err := sub.readImport(i); err != nil {
		return nil, err
	}
	if name != sub.rootName {
		return nil, at.Errorf("only the root of an import can stand in the tree, and that of %q is %q", source.Clip(alias), source.Clip(sub.rootName))
	}
	return sub.root, nil
}

func (r *reader) readImport(i *imported) error {
	return r.includes.Read(i.path, i.Place, func(file *source.File) error {
		r.file = file
		return r.read()
	})
}

// warnOfUnusedImports does not read them, since nothing in them can change a product.
func (r *reader) warnOfUnusedImports() {
	for _, i := range r.imports {
		if !i.attached {
			r.WarnOnce(i.Place, "the tree does not use the import %q, so it and any like it are not read", source.Clip(i.alias))
		}
	}
}
