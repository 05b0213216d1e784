package parser

import (
	"fmt"
	"slices"

	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/aiger"
	"github.com/cfsat/cfsat/parser/internal/bench"
	"github.com/cfsat/cfsat/parser/internal/blif"
	"github.com/cfsat/cfsat/parser/internal/dimacs"
	"github.com/cfsat/cfsat/parser/internal/featureide"
	"github.com/cfsat/cfsat/parser/internal/foreign"
	"github.com/cfsat/cfsat/parser/internal/nnf"
	"github.com/cfsat/cfsat/parser/internal/openpsa"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/sxfm"
	"github.com/cfsat/cfsat/parser/internal/text"
	"github.com/cfsat/cfsat/parser/internal/tptp"
	"github.com/cfsat/cfsat/parser/internal/uvl"
)

// Format is a language that formulas are written in.
type Format string

// The formats.
const (
	Text       Format = "text"
	DIMACS     Format = "dimacs"
	Bench      Format = "bench"
	TPTP       Format = "tptp"
	OpenPSA    Format = "opsa"
	NNF        Format = "nnf"
	AIGER      Format = "aiger"
	UVL        Format = "uvl"
	FeatureIDE Format = "featureide"
	SXFM       Format = "sxfm"
	BLIF       Format = "blif"
)

// reader is how a format is told and read.
type reader struct {
	format Format
	detect func(*source.File) bool
	// A format has read, or readAll if several of its files form one model.
	read    func(*source.File, reading.Options) (*reading.Result, error)
	readAll func([]*source.File, reading.Options) (*reading.Result, error)
	binary  bool // it reads File.Raw, which may hold any bytes
	signals bool // it has named gates for Options.Signal
}

// readers has a row for each format. The first that detects a file reads it, so
// none may detect a formula of the text language, which comes last.
var readers = []reader{
	{format: AIGER, detect: aiger.Detect, read: aiger.Read, binary: true, signals: true},
	{detect: foreign.Detect}, // known, and refused by name
	{format: BLIF, detect: blif.Detect, read: blif.Read, signals: true},
	{format: NNF, detect: nnf.Detect, read: nnf.Read},
	{format: DIMACS, detect: dimacs.Detect, read: dimacs.Read},
	{format: FeatureIDE, detect: featureide.Detect, read: featureide.Read},
	{format: SXFM, detect: sxfm.Detect, read: sxfm.Read},
	{format: OpenPSA, detect: openpsa.Detect, readAll: openpsa.Read, signals: true},
	{format: Bench, detect: bench.Detect, read: bench.Read, signals: true},
	{format: TPTP, detect: tptp.Detect, read: tptp.Read},
	{format: UVL, detect: uvl.Detect, read: uvl.Read},
	{format: Text, detect: func(*source.File) bool { return true }, read: readAsText},
}

// readAsText reads text, and says so if the file may rather be another tool's.
func readAsText(file *source.File, options reading.Options) (*reading.Result, error) {
	result, err := text.Read(file, options)
	if options.FormatGiven {
		return result, err
	}
	if err != nil {
		return nil, foreign.Explain(file, err)
	}
	if warning := foreign.Warning(file); warning != nil {
		result.Warn(warning)
	}
	return result, nil
}

// Formats returns the formats that Options.Format may name.
func Formats() []Format {
	var formats []Format
	for _, r := range readers {
		if r.format != "" {
			formats = append(formats, r.format)
		}
	}
	slices.Sort(formats)
	return formats
}

// readerOf returns the reader that the options name, or else the one that detects the file.
func readerOf(file *source.File, options Options) (*reader, error) {
	i := slices.IndexFunc(readers, func(r reader) bool {
		if options.Format == "" {
			return r.detect(file)
		}
		return r.format == options.Format
	})
	if i < 0 {
		return nil, fmt.Errorf("unknown format %q", options.Format)
	}
	if readers[i].format == "" {
		return nil, foreign.Refusal(file)
	}
	if readers[i].binary {
		return &readers[i], nil
	}
	err := file.RequireText()
	if options.Format == "" {
		err = foreign.Explain(file, err)
	}
	return &readers[i], err
}
