// Package drawing draws a fault tree, a curve and a spread as SVG, for the report and for the page.
//
// A drawing has no script and no style sheet. It takes its colour and its font from the text
// around it, so it suits a dark page too. Users' names and labels are always text.
package drawing

import (
	"fmt"
	"html"
	"strconv"
	"strings"
	"unicode"
)

// accent is the one colour that is not the text's. It can be read on white and on black.
const accent = "#2f7fd1"

// canvas gathers the elements of a drawing.
type canvas struct{ strings.Builder }

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(c, format, args...) }

// text writes one line. The attributes are ours, and the text may be anyone's.
func (c *canvas) text(x, y float64, attributes, text string) {
	c.printf(`<text x="%.1f" y="%.1f" %s>%s</text>`, x, y, attributes, Escape(text))
}

func (c *canvas) stroke(attributes, path string, args ...any) {
	c.printf(`<path fill="none" stroke="currentColor" %s d="%s"/>`, attributes, fmt.Sprintf(path, args...))
}

func (c *canvas) svg(width, height float64, description string) string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %.0f %.0f" width="%.0[1]f" height="%.0[2]f" `+
		`role="group" aria-label="%[3]s" fill="currentColor" font-size="11">%[4]s</svg>`, width, height, Escape(description), c.String())
}

// Escape returns text as HTML and XML show it. Control characters, which XML cannot hold, become blanks.
func Escape(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, text))
}

// Number returns x with up to that many digits, as in 0.012 or 1.2e-5.
func Number(x float64, digits int) string {
	text := strconv.FormatFloat(x, 'g', digits, 64)
	if rounded, _ := strconv.ParseFloat(text, 64); 1 <= rounded && rounded < 1e7 {
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	return strings.NewReplacer("e-0", "e-", "e+0", "e", "e+", "e").Replace(text)
}

// widthOf is about the pixels that a character takes in a sans-serif font of the drawings' size.
func widthOf(r rune) float64 {
	switch {
	case r >= 0x2e80: // East Asian scripts, and pictures
		return 11.5
	case strings.ContainsRune("MWmw%@", r):
		return 10
	case strings.ContainsRune(" .,:;!|'()[]-/ijlftrI", r):
		return 4
	case unicode.IsUpper(r):
		return 7.8
	}
	return 6.5
}

// wrap breaks text into at most so many lines of a width, between words where it can, also in CamelCase.
func wrap(text string, width float64, most int) (lines []string) {
	for text = strings.TrimSpace(text); text != ""; {
		end, space, used, last := len(text), 0, 0.0, 'A'
		for i, r := range text {
			if strings.ContainsRune(" -_./", last) || unicode.IsUpper(r) && !unicode.IsUpper(last) {
				space = i
			}
			if used, last = used+widthOf(r), r; used > width {
				end = i
				break
			}
		}
		switch {
		case end == len(text):
		case len(lines) == most-1:
			kept := []rune(text[:end])
			return append(lines, string(kept[:len(kept)-1])+"…")
		case space > end/3:
			end = space
		}
		lines, text = append(lines, strings.TrimSpace(text[:end])), strings.TrimSpace(text[end:])
	}
	return lines
}
