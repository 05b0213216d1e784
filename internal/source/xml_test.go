package source

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestXMLIsDecodedAsItDeclares(t *testing.T) {
	for _, c := range []struct{ declared, raw, want string }{
		{"windows-1251", "\xc4\xee\xec", "Дом"},
		{"Shift_JIS", "\x95\x5c", "表"},
		{"GB2312", "\xb1\xed", "表"},
		{"ISO-8859-1", "caf\xe9", "café"},
		{"windows-1251", "Дом", "Дом"}, // saved again by an editor that left the declaration
		{"UTF-8", "caf\xe9", "café"},
		{"UTF-16", "caf\xe9", "café"},
		{"unheard-of", "caf\xe9", "café"},
	} {
		head := `<?xml version="1.0" encoding='` + c.declared + `'?>`
		file, err := Decode("model.xml", head+c.raw)
		require.NoError(t, err)
		require.Equal(t, c.want, strings.TrimPrefix(file.Text, head), c.declared)
	}
}
