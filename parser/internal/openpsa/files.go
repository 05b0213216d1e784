package openpsa

import (
	"cmp"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/xmltree"
)

// maxRepeated is the bytes of files that are included more than once, which can multiply as entities do.
const maxRepeated = xmltree.MaxExpansion

// modelTag replaces the tag of a file's root once its includes are resolved. No XML can have it.
const modelTag = "a model"

// loader reads files and what they include. A file whose root is <opsa-mef> is read once, and
// that root stands wherever it is included. Of any other file, a copy is put in the include's place.
type loader struct {
	*model
	xml      xmltree.Reader
	roots    []*element
	includes reading.Includes
	models   map[string]*element // has each file that was read, with its root if it is a model
}

// repetition counts toward maxRepeated.
type repetition int

func (r *repetition) add(file *source.File, at source.Place) error {
	if *r += repetition(len(file.Text)); *r > maxRepeated {
		return at.Errorf("files that are included again and again add more than the limit of %d MiB", maxRepeated>>20)
	}
	return nil
}

// load returns the roots of the files, without what only describes.
func load(files []*source.File, m *model) ([]*element, error) {
	l := &loader{model: m, models: map[string]*element{}}
	l.xml.External = func(name string, at source.Place, depth int) ([]*element, error) {
		return l.include(unescape(name, at.File.Name), at, depth)
	}
	given := map[string]string{} // the texts, since inputs that are no files can share a name
	for _, file := range files {
		id := identity(file.Name)
		if text, again := given[id]; l.models[id] == nil || again && text != file.Text {
			if _, err := l.read(file, id, 0); err != nil {
				return nil, err
			}
		}
		if given[id] = file.Text; l.models[id] == nil {
			return nil, file.Errorf(0, "this XML is not Open-PSA: its root must be one <opsa-mef>")
		}
		l.roots = append(l.roots, l.models[id])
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

// read returns the top elements of a file. XFTA calls a model's root <open-psa>.
func (l *loader) read(file *source.File, id string, depth int) ([]*element, error) {
	if _, again := l.models[id]; !again || depth == 0 {
		l.files = append(l.files, file)
	}
	content, err := l.xml.Content(file, depth)
	if err != nil {
		return nil, err
	}
	if prose := strings.TrimSpace(content.Text); prose != "" {
		l.warn(&element{Place: file.At(content.TextAt)}, "the text %q is not XML, and is ignored", source.Clip(prose))
	}
	top := content.Children
	isModel := len(top) == 1 && (top[0].Tag == "opsa-mef" || top[0].Tag == "open-psa")
	top, err = l.splice(top, depth)
	if l.models[id] = nil; isModel && err == nil {
		l.models[id], top[0].Tag = top[0], modelTag
	}
	return top, err
}

// splice takes out labels and attributes, and replaces includes, at any depth.
func (l *loader) splice(elements []*element, depth int) (kept []*element, err error) {
	for _, e := range elements {
		switch e.Tag {
		case "label", "attributes":
		case modelTag:
			kept = append(kept, e)
		case "include":
			included, err := l.directive(e, depth+1)
			if err != nil {
				return nil, err
			}
			kept = append(kept, included...)
		default:
			if err := l.spliceWithin(e, depth); err != nil {
				return nil, err
			}
			kept = append(kept, e)
		}
	}
	return kept, nil
}

func (l *loader) spliceWithin(e *element, depth int) (err error) {
	if e.Text != "" {
		l.warn(e, "the text %q in <%s> means nothing, and is ignored", source.Clip(strings.TrimSpace(e.Text)), e.Tag)
		e.Text = "" // an entity's file is spliced twice
	}
	for _, child := range e.Children {
		if child.Tag == "label" {
			l.labels[e] = strings.Join(strings.Fields(child.Text), " ")
		}
	}
	e.Children, err = l.splice(e.Children, depth+1)
	if !slices.Contains([]string{"opsa-mef", "open-psa", "model-data", "define-fault-tree", "define-component"}, e.Tag) {
		e.Children = slices.DeleteFunc(e.Children, func(child *element) bool { // definitions have no place here
			if child.Tag == modelTag {
				l.roots = append(l.roots, child)
			}
			return child.Tag == modelTag
		})
	}
	return err
}

// directive also reads XInclude, which SCRAM's models have.
func (l *loader) directive(e *element, depth int) ([]*element, error) {
	name, part := cmp.Or(e.Attribute("file"), unescape(e.Attribute("href"), e.File.Name)), e.Attribute("xpointer")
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
		switch root, again := l.models[id]; {
		case root != nil:
			top = []*element{root}
			return nil
		case again:
			if err := l.repeated.add(file, at); err != nil {
				return err
			}
		}
		top, err = l.read(file, id, depth)
		return err
	})
	return top, err
}

// unescape reads a URI, as XInclude and entities have. Many write a plain path there, which may hold a %.
func unescape(uri, from string) string {
	if local, isFile := strings.CutPrefix(uri, "file:///"); isFile {
		if uri = local; filepath.VolumeName(local) == "" {
			uri = "/" + local
		}
	}
	path, err := url.PathUnescape(uri)
	if err != nil || path == uri {
		return uri
	}
	if _, err := os.Stat(locate(path, from)); err != nil {
		if _, err := os.Stat(locate(uri, from)); err == nil {
			return uri
		}
	}
	return path
}

// locate returns the path of a file beside another. A model from Windows has backslashes.
func locate(name, from string) string {
	if name = strings.ReplaceAll(name, `\`, "/"); filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(filepath.Dir(from), name)
}
