package configuration

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/cfsat/cfsat/internal/source"
)

// selection is a <feature> of FeatureIDE's configuration.
type selection struct {
	Name      string `xml:"name,attr"`
	Manual    string `xml:"manual,attr"`
	Automatic string `xml:"automatic,attr"`
}

// readXML takes both the user's choices and those that FeatureIDE drew from them.
func (r *reader) readXML() error {
	decoder := source.NewXMLDecoder(r.file.Text)
	for hasRoot := false; ; {
		offset := int(decoder.InputOffset())
		token, err := decoder.Token()
		var s selection
		start, starts := token.(xml.StartElement)
		if starts && hasRoot && start.Name.Local == "feature" {
			err = decoder.DecodeElement(&s, &start)
		}
		switch {
		case errors.Is(err, io.EOF) && hasRoot:
			return nil
		case errors.Is(err, io.EOF), starts && !hasRoot && start.Name.Local != "configuration" && start.Name.Local != "extendedConfiguration":
			return r.file.Errorf(offset, "this XML is no saved configuration, whose root is <configuration>")
		case err != nil:
			return r.file.At(int(decoder.InputOffset())).BadXML(err)
		case starts && !hasRoot:
			hasRoot = true
		case starts && start.Name.Local != "feature":
			return r.file.Errorf(offset, "a configuration holds only <feature> elements, not <%s>", source.Clip(start.Name.Local))
		case starts:
			if err := r.addSelection(s, offset); err != nil {
				return err
			}
		}
	}
}

func (r *reader) addSelection(s selection, offset int) error {
	if !r.knows(s.Name) {
		s.Name = strings.TrimSpace(s.Name)
	}
	if s.Automatic == s.Manual {
		s.Automatic = ""
	}
	for _, state := range []string{s.Manual, s.Automatic} {
		switch selected := state == "selected"; {
		case state == "" || state == "undefined":
		case !selected && state != "unselected":
			return r.file.Errorf(offset, "a feature is selected, unselected or undefined, not %q", source.Clip(state))
		case r.knows(s.Name):
			r.choose(s.Name, selected)
		case selected:
			return r.unknown(s.Name, offset)
		default:
			r.skipped = append(r.skipped, mention{s.Name, offset})
		}
	}
	return nil
}
