package source

import (
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strings"
	"sync"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
)

var declaration = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]*)`)
})

// legacyEncodingOf is for a text that is in no form of Unicode, whatever it may declare.
func legacyEncodingOf(text string) encoding.Encoding {
	if match := declaration().FindStringSubmatch(text); match != nil {
		declared, err := htmlindex.Get(match[1])
		if name, _ := htmlindex.Name(declared); err == nil && declared != encoding.Replacement && !strings.HasPrefix(name, "utf-") {
			return declared
		}
	}
	return charmap.Windows1252
}

var version11 = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*<\?xml\s+version\s*=\s*["']1\.1`) })

// NewXMLDecoder reads a text that is already decoded, whatever encoding it declares.
// Go's decoder refuses version 1.1, which differs only in rare characters, so it is shown 1.0.
func NewXMLDecoder(text string) *xml.Decoder {
	r := io.Reader(strings.NewReader(text))
	if head := version11().FindString(text); head != "" {
		r = io.MultiReader(strings.NewReader(head[:len(head)-1]+"0"), strings.NewReader(text[len(head):]))
	}
	decoder := xml.NewDecoder(r)
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return decoder
}

// BadXML reports a decoder's error at p.
func (p Place) BadXML(err error) *Error {
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return p.Errorf("bad XML: %s", syntax.Msg)
	}
	return p.Errorf("bad XML: %v", err)
}
