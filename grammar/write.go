package grammar

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/cfsat/cfsat/internal/ddnnf"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/stored"
	"github.com/cfsat/cfsat/internal/text/spell"
)

// WriteCFG writes g as text that NLTK reads. It is also the stored form: see Read.
func (g *Grammar) WriteCFG(w io.Writer) error { return stored.Write(w, g.set(), nil) }

// WriteJSON writes an object with the "variables", the "start" and the "rules",
// and with the "multiplier" if that is not 1.
func (g *Grammar) WriteJSON(w io.Writer) error { return writeJSON(w, g.set()) }

// WriteNNF writes g as a smooth d-DNNF in c2d's format. The shown variables are
// numbered from 1, in their order. The format has no place for a multiplier, so
// one other than 1 follows the root as the comment that preprocessors write.
func (g *Grammar) WriteNNF(w io.Writer) error { return ddnnf.WriteC2D(w, g.set()) }

// WriteDOT writes a Graphviz drawing with a box for each rule.
func (g *Grammar) WriteDOT(w io.Writer) error { return writeDOT(w, g.set()) }

// WriteCFG writes b as text that NLTK reads.
func (b *Bits) WriteCFG(w io.Writer) error { return stored.WriteBits(w, b.set) }

// WriteJSON is as for a Grammar, with "0" and "1" as terminals.
func (b *Bits) WriteJSON(w io.Writer) error { return writeJSON(w, b.set) }

// WriteDOT writes a Graphviz drawing with a box for each rule.
func (b *Bits) WriteDOT(w io.Writer) error { return writeDOT(w, b.set) }

type jsonSymbol struct {
	Nonterminal string `json:"nonterminal,omitempty"`
	Terminal    string `json:"terminal,omitempty"`
	Variable    string `json:"variable,omitempty"`
	Value       *bool  `json:"value,omitempty"`
}

type jsonRule struct {
	Head string       `json:"head"`
	Body []jsonSymbol `json:"body"`
}

func writeJSON(w io.Writer, set *rules.Set) error {
	out := bufio.NewWriter(w)
	names := []string{}
	for _, v := range set.Vars().Shown() {
		names = append(names, set.Vars().Name(v))
	}
	encoded, err := json.Marshal(names)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, `{"variables":%s,`, encoded)
	if set.Vars().Multiplied() {
		fmt.Fprintf(out, `"multiplier":"%s",`, set.Vars().Multiplier().RatString())
	}
	out.WriteString(`"start":"S","rules":[`)
	separator := "\n"
	for head := set.Start(); head >= 0; head-- {
		for rule, end := set.Rules(head); rule < end; rule++ {
			body := make([]jsonSymbol, len(set.Body(rule)))
			for i, symbol := range set.Body(rule) {
				if l := symbol.Lit(); symbol.IsTerminal() {
					body[i] = jsonSymbol{Terminal: stored.Terminal(set, l, spell.InList), Variable: set.Vars().Name(l.Var()), Value: new(!l.Negated())}
				} else {
					body[i].Nonterminal = stored.Name(set, symbol)
				}
			}
			if encoded, err = json.Marshal(jsonRule{stored.Name(set, head), body}); err != nil {
				return err
			}
			out.WriteString(separator)
			out.Write(encoded)
			separator = ",\n"
		}
	}
	out.WriteString("\n]}\n")
	return out.Flush()
}

func writeDOT(w io.Writer, set *rules.Set) error {
	// Graphviz refuses a quoted string of 16 KiB, so a long label goes in pieces.
	const symbolsPerLine, digitsPerLine = 8, 80
	out := bufio.NewWriter(w)
	out.WriteString("digraph grammar {\n")
	if set.Vars().Multiplied() {
		out.WriteString(`  label="multiplier "`)
		for digits := range slices.Chunk([]byte(set.Vars().Multiplier().RatString()), digitsPerLine) {
			fmt.Fprintf(out, ` + "%s\n"`, digits)
		}
		out.WriteString(";\n")
	}
	for head := set.Start(); head >= 0; head-- {
		fmt.Fprintf(out, "  %s;\n", stored.Name(set, head))
		for rule, end := set.Rules(head); rule < end; rule++ {
			fmt.Fprintf(out, "  %s -> r%d;\n  r%d [shape=box, label=", stored.Name(set, head), rule, rule)
			line := ""
			for i, symbol := range set.Body(rule) {
				if i > 0 && i%symbolsPerLine == 0 {
					out.WriteString(spell.InDOT(line+"\n") + " + ")
					line = ""
				} else if i > 0 {
					line += " "
				}
				if symbol.IsTerminal() {
					line += "'" + stored.Terminal(set, symbol.Lit(), spell.InList) + "'"
				} else {
					line += stored.Name(set, symbol)
				}
			}
			out.WriteString(spell.InDOT(line) + "];\n")
			for _, symbol := range set.Body(rule) {
				if !symbol.IsTerminal() {
					fmt.Fprintf(out, "  r%d -> %s;\n", rule, stored.Name(set, symbol))
				}
			}
		}
	}
	out.WriteString("}\n")
	return out.Flush()
}
