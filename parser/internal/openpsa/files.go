package openpsa

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/xmltree"
)

// maxRepeated is the bytes of files that are included more than once, which can multiply as entities do.
const maxRepeated = xmltree.MaxExpansion

// loader reads files and what they include. A file whose root is <opsa-mef> joins
// the model once, however often it is named. Any other is put in the include's place.
type loader struct {
	*warnings
	xml      xmltree.Reader
	roots    []*element
	includes reading.Includes
	joined   map[string]bool // has each file that was read, and says whether it was a model
	repeated int
}

// load returns the <opsa-mef> elements, without what only describes.
func load(files []*source.File, w *warnings) ([]*element, error) {
	l := &loader{warnings: w, joined: map[string]bool{}}
	l.xml.External = l.include
	given := map[string]string{} // the texts, since inputs that are no files can share a name
	for _, file := range files {
		id := identity(file.Name)
		if text, again := given[id]; l.joined[id] && (!again || text == file.Text) {
			continue
		}
		if _, err := l.read(file, id, 0); err != nil {
			return nil, err
		}
		if given[id] = file.Text; !l.joined[id] {
			return nil, file.Errorf(0, "this XML is not Open-PSA: its root must be one <opsa-mef>")
		}
	}
	return l.roots, nil
}

// identity is the same for all paths to a file.
func identity(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if direct, err := filepath.EvalSymlinks(path); err == nil {
		return direct
	}
	return path
}

// read returns the elements of a file that is not a model. XFTA calls the root <open-psa>.
func (l *loader) read(file *source.File, id string, depth int) (top []*element, err error) {
	if top, err = l.xml.Read(file, depth); err != nil {
		return nil, err
	}
	if l.joined[id] = len(top) == 1 && (top[0].Tag == "opsa-mef" || top[0].Tag == "open-psa"); !l.joined[id] {
		return l.splice(top, depth)
	}
	l.roots = append(l.roots, top[0])
	_, err = l.splice(top, depth)
	return nil, err
}

// splice drops labels and attributes, and replaces includes, at any depth.
func (l *loader) splice(elements []*element, depth int) (kept []*element, err error) {
	for _, e := range elements {
		switch e.Tag {
		case "label", "attributes":
		case "include":
			included, err := l.directive(e, depth+1)
			if err != nil {
				return nil, err
			}
			kept = append(kept, included...)
		default:
			if e.Text != "" {
				l.warn(e, "the text %q in <%s> means nothing, and is ignored", source.Clip(strings.TrimSpace(e.Text)), e.Tag)
				e.Text = "" // an entity's file is spliced twice
			}
			if e.Children, err = l.splice(e.Children, depth+1); err != nil {
				return nil, err
			}
			kept = append(kept, e)
		}
	}
	return kept, nil
}

// directive also reads XInclude, which SCRAM's models have.
func (l *loader) directive(e *element, depth int) ([]*element, error) {
	name, part := cmp.Or(e.Attribute("file"), e.Attribute("href")), e.Attribute("xpointer")
	switch {
	case name == "":
		return nil, faultAt(e, "<include> needs a file")
	case part != "" && part != "xpointer(/opsa-mef/*)":
		return nil, faultAt(e, "the xpointer %q is not supported: only whole files can be included", source.Clip(part))
	}
	return l.include(name, e.Place, depth)
}

func (l *loader) include(name string, at source.Place, depth int) (top []*element, err error) {
	if strings.Contains(name, "://") {
		return nil, at.Errorf("cannot include %q: only local files are read", name)
	}
	err = l.includes.Read(locate(name, at.File.Name), at, func(file *source.File) error {
		id := identity(file.Name)
		switch isModel, again := l.joined[id]; {
		case isModel:
			return nil
		case again:
			if l.repeated += len(file.Text); l.repeated > maxRepeated {
				return at.Errorf("files that are included again and again add more than the limit of %d MiB", maxRepeated>>20)
			}
		}
		top, err = l.read(file, id, depth)
		return err
	})
	return top, err
}

// locate returns the path of a file beside another. A model from Windows has backslashes.
func locate(name, from string) string {
	if name = strings.ReplaceAll(name, `\`, "/"); filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(filepath.Dir(from), name)
}
