package xmltree_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/xmltree"
)

func read(text string) ([]*xmltree.Element, error) {
	return xmltree.Read(&source.File{Name: "f", Text: text})
}

func TestEntities(t *testing.T) {
	top, err := read(`<!DOCTYPE a SYSTEM "unread.dtd" [<!-- <!ENTITY n "no"> --> <!ATTLIST b v CDATA #REQUIRED>
<!ENTITY n "1>&amp;"> <!ENTITY n "2"> <!ENTITY b '<b v=" &n;0 "/>t'>]>
<a>s&b;&b;<![CDATA[&b;]]><c> </c></a>`)
	require.NoError(t, err)
	require.Len(t, top[0].Children, 3)
	require.Equal(t, "stt&b;", top[0].Text)
	require.Equal(t, "1>&0", top[0].Children[1].Attribute("v"))
	require.Equal(t, 3, top[0].Children[1].Errorf("").Line)
	require.Empty(t, top[0].Children[2].Text)
}

func laughs(leaf, use string) string {
	text := `<!DOCTYPE a [<!ENTITY e0 "` + leaf + `">`
	for i := range 30 {
		text += fmt.Sprintf(`<!ENTITY e%d "%s">`, i+1, strings.Repeat(fmt.Sprintf("&e%d;", i), 10))
	}
	return text + "]>" + use
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		laughs("ha", "<a>&e30;</a>"):                           "an entity expands to more than the limit of 16 MiB",
		laughs("", `<a v="&e30;"/>`):                           "an entity expands to more than the limit",
		laughs("&e3;", "<a>&e3;</a>"):                          `"e3" refers to itself`,
		laughs("<b/>", `<a v="&e0;"/>`):                        `puts elements into the attribute "v"`,
		laughs("<b>", "<a>&e0;</b></a>"):                       "bad XML",
		"<a>&e;</a>":                                           "1:7: bad XML: invalid character entity &e;",
		`<!DOCTYPE a [<!ENTITY e SYSTEM "e.xml">]><a>&e;</a>`:  "names another file",
		`<!DOCTYPE a [<!ENTITY % e "x">]><a/>`:                 `parameter entity "e"`,
		`<!DOCTYPE a [<!ENTITY e>]><a/>`:                       "needs a value",
		`<!DOCTYPE a [<!ATTLIST a role CDATA "private">]><a/>`: "<!ATTLIST>",
		strings.Repeat("<a>", xmltree.MaxNesting+1):            "nest deeper than the limit",
	} {
		_, err := read(text)
		require.ErrorContains(t, err, want)
	}
}
