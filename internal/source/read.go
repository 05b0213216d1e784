// Package source turns a file as people save it into clean text, and points
// at places in that text. Its path is part of the released API: parser.Error is its Error.
package source

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// MaxBytes is the size of the largest input, unpacked. It keeps every offset
// and index within 32 bits.
const MaxBytes = 1 << 30

// File is a named text in UTF-8 with "\n" line ends.
type File struct {
	Name string
	Text string
	Raw  string // the bytes before decoding, for a binary format
}

// ReadFile reads the file at path.
func ReadFile(path string) (*File, error) {
	r, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return Read(path, r)
}

// Reader returns the file's bytes. Read knows this reader, and does not decode them again.
func (f *File) Reader() io.Reader { return opened{strings.NewReader(f.Raw), f} }

type opened struct {
	io.Reader
	file *File
}

// Read unpacks and decodes all of r.
func Read(name string, r io.Reader) (*File, error) {
	if r, ok := r.(opened); ok {
		return &File{Name: name, Text: r.file.Text, Raw: r.file.Raw}, nil
	}
	unpacked, err := unpack(bufio.NewReader(r))
	if err != nil {
		return nil, &Error{File: name, Cause: "cannot unpack: " + err.Error()}
	}
	// Pieces never move, so input past the limit is refused within the limit's memory.
	var pieces []string
	for total, size := int64(0), max(sizeOf(r)+1, firstPiece); total <= MaxBytes; size = min(total, largestPiece) {
		size = min(size, MaxBytes+1-total)
		var piece strings.Builder
		piece.Grow(int(size))
		n, err := io.Copy(&piece, io.LimitReader(unpacked, size))
		if err != nil {
			return nil, &Error{File: name, Cause: "cannot read: " + err.Error()}
		}
		if pieces, total = append(pieces, piece.String()), total+n; n < size {
			return Decode(name, strings.Join(pieces, ""))
		}
	}
	return nil, tooLarge(name)
}

const firstPiece, largestPiece = 4 << 10, 16 << 20

func tooLarge(name string) *Error {
	return &Error{File: name, Cause: fmt.Sprintf("the input is larger than the limit of %d GiB", MaxBytes>>30)}
}

// sizeOf returns how much r holds, or 0 if it cannot tell.
func sizeOf(r io.Reader) int64 {
	switch r := r.(type) {
	case *strings.Reader:
		return int64(r.Len())
	case *os.File:
		if info, err := r.Stat(); err == nil {
			return info.Size()
		}
	}
	return 0
}

func unpack(r *bufio.Reader) (io.Reader, error) {
	magic, _ := r.Peek(10) // a read error comes back on the next read
	switch {
	case bytes.HasPrefix(magic, []byte("\x1f\x8b")):
		return gzip.NewReader(r)
	case len(magic) == 10 && string(magic[:3]) == "BZh" && (string(magic[4:]) == "1AY&SY" || magic[4] == 0x17):
		return bzip2.NewReader(r), nil
	case bytes.HasPrefix(magic, []byte("\xfd7zXZ\x00")):
		return xz.NewReader(r)
	}
	return r, nil
}

// lookalikes are characters that editors put in for plain ones.
var lookalikes = strings.NewReplacer(
	"\ufeff", "", "\u200b", "", "\u00a0", " ", "\u202f", " ", "\u0085", "\n", "\u2028", "\n", "\u2029", "\n")

// Decode converts text from the encoding that it shows signs of.
func Decode(name, raw string) (*File, error) {
	text := raw
	if len(text) > MaxBytes {
		return nil, tooLarge(name)
	}
	if from := encodingOf(text); from != nil {
		decoded, err := from.NewDecoder().String(text)
		if err != nil {
			return nil, &Error{File: name, Cause: "cannot decode: " + err.Error()}
		}
		text = decoded
	}
	if strings.Contains(text, "\r") {
		text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	}
	if !isASCII(text) {
		text = norm.NFC.String(lookalikes.Replace(text))
	}
	if len(text) > MaxBytes {
		return nil, tooLarge(name)
	}
	const dosEndOfFile = "\x1a"
	return &File{Name: name, Text: strings.TrimRight(text, dosEndOfFile), Raw: raw}, nil
}

// isASCII tests eight bytes at a time.
func isASCII(text string) bool {
	var all byte
	for ; len(text) >= 8; text = text[8:] {
		all |= text[0] | text[1] | text[2] | text[3] | text[4] | text[5] | text[6] | text[7]
	}
	for i := range len(text) {
		all |= text[i]
	}
	return all < utf8.RuneSelf
}

// RequireText refuses a binary file.
func (f *File) RequireText() error {
	if at := strings.IndexByte(f.Text, 0); at >= 0 {
		return f.Errorf(at, "this is not a text file: it holds a NUL byte")
	}
	return nil
}

// encodingOf returns nil for UTF-8.
func encodingOf(text string) encoding.Encoding {
	// Without a byte-order mark, UTF-16 shows by the zero halves of its ASCII characters.
	head := text[:min(len(text), 64)]
	firstZero := strings.IndexByte(head, 0)
	wide := len(text)%2 == 0 && firstZero >= 0 && 3*strings.Count(head, "\x00") >= len(head)
	switch {
	case strings.HasPrefix(text, "\xff\xfe\x00\x00"), strings.HasPrefix(text, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(text, "\xff\xfe"), strings.HasPrefix(text, "\xfe\xff"), wide && firstZero%2 == 1:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case wide:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case !utf8.ValidString(text):
		return legacyEncodingOf(text)
	}
	return nil
}
