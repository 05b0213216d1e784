package reading

import (
	"slices"
	"strings"

	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/spell"
)

// Opening returns the first few hundred bytes after blanks and the comments
// of the text language, which is enough to tell most formats.
func Opening(file *source.File) string {
	text := SkipComments(file.Text)
	return text[:min(len(text), 500)]
}

// FirstCall returns what stands before the first bracket, if that is on the first line.
func FirstCall(file *source.File) string {
	line, _, _ := strings.Cut(Opening(file), "\n")
	if before, _, found := strings.Cut(line, "("); found {
		return strings.TrimSpace(before)
	}
	return ""
}

// SkipComments returns text from the first thing that is no blank or comment.
func SkipComments(text string) string {
	for {
		text = strings.TrimSpace(text)
		switch {
		case strings.HasPrefix(text, "#"), strings.HasPrefix(text, "%"), strings.HasPrefix(text, "//"):
			_, text, _ = strings.Cut(text, "\n")
		case strings.HasPrefix(text, "/*"):
			_, text, _ = strings.Cut(text, "*/")
		default:
			return text
		}
	}
}

// IsName tells a name from an operator of the text language.
func IsName(word string) bool {
	end := strings.IndexFunc(word+" ", func(r rune) bool { return !spell.ContinuesName(r) })
	return word[0] == '"' || end > 0 && !slices.Contains([]string{"and", "or", "xor"}, strings.ToLower(word[:end]))
}

// RootTag returns the tag of the first element of XML, or "".
func RootTag(file *source.File) string {
	text := strings.TrimSpace(file.Text)
	for strings.HasPrefix(text, "<?") || strings.HasPrefix(text, "<!") {
		end := ">"
		if strings.HasPrefix(text, "<!--") {
			end = "-->"
		}
		_, text, _ = strings.Cut(text, end)
		// A DOCTYPE's own declarations are skipped one by one, so its brackets remain.
		if next := strings.IndexByte(text, '<'); next >= 0 {
			text = text[next:]
		}
	}
	if tag, opens := strings.CutPrefix(text, "<"); opens {
		return tag[:max(0, strings.IndexAny(tag, " \t\n/>"))]
	}
	return ""
}
