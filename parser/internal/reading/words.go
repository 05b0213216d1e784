package reading

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/cfsat/cfsat/internal/source"
)

// MaxVariables is how many variables a file may have that only states their number.
const MaxVariables = 50_000_000

// Words walks over the blank-separated words of one line.
type Words struct {
	Rest string
	End  int // the offset of the line's end
}

// Next returns the next word and its offset, or "" at the end of the line.
func (w *Words) Next() (word string, offset int) {
	start := 0
	for start < len(w.Rest) && w.Rest[start] <= ' ' {
		start++
	}
	end := start
	for end < len(w.Rest) && w.Rest[end] > ' ' {
		end++
	}
	word, offset = w.Rest[start:end], w.End-len(w.Rest)+start
	w.Rest = w.Rest[end:]
	return word, offset
}

// Count reads the number of something, which has a limit.
func (w *Words) Count(file *source.File, what string, limit int) (int, error) {
	word, at := w.Next()
	if !IsDigits(word) {
		return 0, file.Errorf(at, "expected the number of %s, found %q", what, source.Clip(word))
	}
	n, err := strconv.Atoi(word)
	if err != nil || n > limit {
		return 0, file.Errorf(at, "the header promises %s %s, more than the limit of %d", source.Clip(word), what, limit)
	}
	return n, nil
}

// IsDigits reports whether a word is a whole number without a sign.
func IsDigits(word string) bool { return word != "" && strings.Trim(word, "0123456789") == "" }

// IsLetters reports whether a word has letters and nothing else.
func IsLetters(word string) bool {
	return word != "" && !strings.ContainsFunc(word, func(r rune) bool { return !unicode.IsLetter(r) })
}

// IsComment reports whether a line that begins with this word is a comment in DIMACS and its kin.
func IsComment(first string) bool { return first == "" || strings.ContainsAny(first[:1], "cC#%") }

// FirstWords returns the first few words of the first line that is no such comment.
func FirstWords(file *source.File) []string {
	for line := range strings.Lines(file.Text) {
		if line = strings.TrimSpace(line); !IsComment(line) {
			return strings.Fields(line[:min(len(line), 100)])
		}
	}
	return nil
}
