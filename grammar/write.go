package grammar

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/rules"
	"github.com/cfsat/cfsat/internal/text/spell"
)

// WriteCFG writes g as text that NLTK reads. It is also the stored form: see Read.
func (g *Grammar) WriteCFG(w io.Writer) error { return writeStored(w, g.set()) }

// WriteJSON writes an object with the "variables", the "start" and the "rules",
// and with the "multiplier" if that is not 1.
func (g *Grammar) WriteJSON(w io.Writer) error { return writeJSON(w, g.set()) }

// WriteDOT writes a Graphviz drawing with a box for each rule.
func (g *Grammar) WriteDOT(w io.Writer) error { return writeDOT(w, g.set()) }

// WriteCFG writes b as text that NLTK reads.
func (b *Bits) WriteCFG(w io.Writer) error {
	out := bufio.NewWriter(w)
	out.WriteString(bitsHeader + "\n")
	writeMultiplier(out, b.set.Vars())
	writeProductions(out, b.set)
	return out.Flush()
}

// WriteJSON is as for a Grammar, with "0" and "1" as terminals.
func (b *Bits) WriteJSON(w io.Writer) error { return writeJSON(w, b.set) }

// WriteDOT writes a Graphviz drawing with a box for each rule.
func (b *Bits) WriteDOT(w io.Writer) error { return writeDOT(w, b.set) }

// name numbers the nonterminals in the order in which they are written.
func name(set *rules.Set, nonterminal rules.Symbol) string {
	if nonterminal == set.Start() {
		return "S"
	}
	return "N" + strconv.Itoa(int(set.Start()-nonterminal))
}

// terminal spells a literal with the given spelling of names.
func terminal(set *rules.Set, l formula.Lit, spelling func(string) string) string {
	switch {
	case set.Bits():
		return strconv.Itoa(int(1 - l&1))
	case l.Negated():
		return "-" + spelling(set.Vars().Name(l.Var()))
	}
	return spelling(set.Vars().Name(l.Var()))
}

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
					body[i] = jsonSymbol{Terminal: terminal(set, l, spell.InList), Variable: set.Vars().Name(l.Var()), Value: new(!l.Negated())}
				} else {
					body[i].Nonterminal = name(set, symbol)
				}
			}
			if encoded, err = json.Marshal(jsonRule{name(set, head), body}); err != nil {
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
		fmt.Fprintf(out, "  %s;\n", name(set, head))
		for rule, end := set.Rules(head); rule < end; rule++ {
			fmt.Fprintf(out, "  %s -> r%d;\n  r%d [shape=box, label=", name(set, head), rule, rule)
			line := ""
			for i, symbol := range set.Body(rule) {
				if i > 0 && i%symbolsPerLine == 0 {
					out.WriteString(spell.InDOT(line+"\n") + " + ")
					line = ""
				} else if i > 0 {
					line += " "
				}
				if symbol.IsTerminal() {
					line += "'" + terminal(set, symbol.Lit(), spell.InList) + "'"
				} else {
					line += name(set, symbol)
				}
			}
			out.WriteString(spell.InDOT(line) + "];\n")
			for _, symbol := range set.Body(rule) {
				if !symbol.IsTerminal() {
					fmt.Fprintf(out, "  r%d -> %s;\n", rule, name(set, symbol))
				}
			}
		}
	}
	out.WriteString("}\n")
	return out.Flush()
}
