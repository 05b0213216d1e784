package reading

import (
	"strings"

	"github.com/cfsat/cfsat/internal/source"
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
