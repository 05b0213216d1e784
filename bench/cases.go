//go:build unix

package main

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/cnf"
	"github.com/cfsat/cfsat/parser"
)

// readTable returns the rows of a tab-separated file by the names in its first line.
func readTable(path string) ([]map[string]string, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	columns := strings.Split(lines[0], "\t")
	var rows []map[string]string
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, cell := range strings.Split(line, "\t") {
			if i < len(columns) {
				row[columns[i]] = cell
			}
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// problem is a case as tools get it.
type problem struct {
	file   string
	args   []string // cfsat's command and flags
	dimacs string   // the file, or its Tseitin encoding; empty if it holds several questions
	kind   string   // plain, weighted, projected or projected-weighted
}

func prepare(row map[string]string, folder, scratch string) (problem, error) {
	p := problem{file: filepath.Join(folder, row["file"]), args: strings.Fields(row["command"]), kind: "plain"}
	options := parser.Options{Name: p.file}
	if i := slices.Index(p.args, "--signal"); i >= 0 {
		options.Signal = p.args[i+1]
	}
	text, err := os.ReadFile(p.file)
	if err != nil {
		return p, err
	}
	doc, err := parser.Read(bytes.NewReader(text), options)
	if err != nil {
		return p, err
	}
	switch vars := doc.Formula.Vars(); {
	case vars.Projected() && vars.Weighted():
		p.kind = "projected-weighted"
	case vars.Projected():
		p.kind = "projected"
	case vars.Weighted():
		p.kind = "weighted"
	}
	if doc.Format == parser.DIMACS {
		p.dimacs = p.file
	}
	if p.dimacs != "" || len(doc.Outputs) > 1 || slices.Contains(p.args, "--each") {
		return p, nil
	}
	p.dimacs = filepath.Join(scratch, "case.cnf")
	return p, writeDIMACS(p.dimacs, doc.Formula, cnf.Options{Method: cnf.Tseitin})
}
