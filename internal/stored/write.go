// Package stored writes and reads the stored form of a grammar, which docs/formats.md describes.
// Every later release must read what this writes, so a change of meaning needs a new version.
package stored

import (
	"bufio"
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/rules"
)

const (
	formatVersion = 3
	header        = "# cfsat grammar, format "
	bitsHeader    = "# cfsat grammar of bits, one for each occurrence"
	checksumLine  = "# sha256 "
	// noRules is a nonterminal that derives nothing: NLTK wants one production.
	noRules = "NONE"
)

// Write writes a grammar with its variables and its notes. One that spells every shown variable has no definitions.
func Write(w io.Writer, set *rules.Set, d *Definitions) error {
	checksum := sha256.New()
	out := bufio.NewWriterSize(io.MultiWriter(w, checksum), 1<<16)
	vars := set.Vars()
	// The oldest format that holds everything opens in the most releases.
	version, numbered := 1, vars.HasNumbers() && !goByNumber(vars)
	if numbered || vars.Multiplied() {
		version = 2
	}
	imaginary := set.Notes().Imaginary
	if d != nil || imaginary != nil {
		version = 3
	}
	fmt.Fprintf(out, "%s%d\n", header, version)
	if numbered {
		out.WriteString("# numbered\n")
	}
	writeMultiplier(out, vars)
	if vars.Projected() {
		out.WriteString("# projected\n")
	}
	if vars.Weighted() {
		out.WriteString("# weighted\n")
	}
	if imaginary != nil {
		out.WriteString("# complex\n")
	}
	for v := range formula.Var(vars.Len()) {
		switch name := quoted(escaped(vars.Name(v))); {
		case !vars.IsShown(v):
			fmt.Fprintf(out, "# hidden %s\n", name)
		case vars.Weighted():
			fmt.Fprintf(out, "# variable %s %s %s", name, vars.Weight(v.Lit(true)).RatString(), vars.Weight(v.Lit(false)).RatString())
			if zero := new(big.Rat); imaginary != nil {
				fmt.Fprintf(out, " %s %s", cmp.Or(imaginary[v.Lit(true)], zero).RatString(), cmp.Or(imaginary[v.Lit(false)], zero).RatString())
			}
			out.WriteByte('\n')
		default:
			fmt.Fprintf(out, "# variable %s\n", name)
		}
	}
	for _, l := range set.Notes().Assumed { // older releases skip these
		fmt.Fprintf(out, "# assumed %s\n", quoted(Terminal(set, l, escaped)))
	}
	for _, v := range set.Notes().Factors { // and these
		fmt.Fprintf(out, "# factor %s\n", quoted(Terminal(set, v.Lit(true), escaped)))
	}
	if d != nil {
		d.write(out)
	}
	writeProductions(out, set)
	if err := out.Flush(); err != nil {
		return err
	}
	_, err := fmt.Fprintf(w, "%s%x\n", checksumLine, checksum.Sum(nil))
	return err
}

// WriteBits writes a grammar of bits, which NLTK reads and Read refuses.
func WriteBits(w io.Writer, set *rules.Set) error {
	out := bufio.NewWriter(w)
	out.WriteString(bitsHeader + "\n")
	writeMultiplier(out, set.Vars())
	writeProductions(out, set)
	return out.Flush()
}

// Name numbers the nonterminals in the order in which they are written.
func Name(set *rules.Set, nonterminal rules.Symbol) string {
	return string(appendName(nil, set, nonterminal))
}

func appendName(text []byte, set *rules.Set, nonterminal rules.Symbol) []byte {
	if nonterminal == set.Start() {
		return append(text, 'S')
	}
	return strconv.AppendInt(append(text, 'N'), int64(set.Start()-nonterminal), 10)
}

// Terminal spells a literal with the given spelling of names.
func Terminal(set *rules.Set, l formula.Lit, spelling func(string) string) string {
	switch {
	case set.Bits():
		return strconv.Itoa(int(1 - l&1))
	case l.Negated():
		return "-" + spelling(set.Vars().Name(l.Var()))
	}
	return spelling(set.Vars().Name(l.Var()))
}

// goByNumber reports whether every variable's name is its number.
func goByNumber(vars *formula.Vars) bool {
	for v := range formula.Var(vars.Len()) {
		if vars.Name(v) != strconv.Itoa(int(v)+1) {
			return false
		}
	}
	return true
}

func writeMultiplier(out *bufio.Writer, vars *formula.Vars) {
	if vars.Multiplied() {
		fmt.Fprintf(out, "# multiplier %s\n", vars.Multiplier().RatString())
	}
}

func writeProductions(out *bufio.Writer, set *rules.Set) {
	if set.NumRules() == 0 {
		out.WriteString("S -> " + noRules + "\n")
		return
	}
	terminals := make([]string, 2*set.Vars().Len())
	for head := set.Start(); head >= 0; head-- {
		out.Write(append(appendName(out.AvailableBuffer(), set, head), " ->"...))
		first, end := set.Rules(head)
		for rule := first; rule < end; rule++ {
			if rule > first {
				out.WriteString(" |")
			}
			for _, symbol := range set.Body(rule) {
				out.WriteByte(' ')
				if !symbol.IsTerminal() {
					out.Write(appendName(out.AvailableBuffer(), set, symbol))
					continue
				}
				l := symbol.Lit()
				if terminals[l] == "" {
					terminals[l] = quoted(Terminal(set, l, escaped))
				}
				out.WriteString(terminals[l])
			}
		}
		out.WriteByte('\n')
	}
}

// escaped percent-encodes what would not survive in a terminal: NLTK's quotes
// have no escapes, and a leading minus would be a negation.
func escaped(name string) string {
	bothQuotes := strings.Contains(name, `'`) && strings.Contains(name, `"`)
	normal := norm.NFC.IsNormalString(name)
	var text strings.Builder
	for i, r := range name {
		if r == '%' || i == 0 && r == '-' || r == '\'' && bothQuotes || !unicode.IsPrint(r) || !normal && r >= utf8.RuneSelf {
			for _, b := range []byte(string(r)) {
				fmt.Fprintf(&text, "%%%02X", b)
			}
		} else {
			text.WriteRune(r)
		}
	}
	return text.String()
}

func quoted(text string) string {
	if strings.Contains(text, `'`) {
		return `"` + text + `"`
	}
	return `'` + text + `'`
}
