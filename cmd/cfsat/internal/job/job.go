// Package job keeps a count that is cut into parts in a folder, where any number
// of machines can work on it. docs/formats.md describes the folder; every later
// release must read what this writes, so a change needs a new version.
package job

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math/big"
	"os"
	"path/filepath"

	"github.com/cfsat/cfsat/cmd/cfsat/internal/atomicfile"
	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/meaning/algebra"
)

const (
	formatVersion = 3 // 2 adds the multiplier, and 3 complex weights
	manifestFile  = "job.json"
	problemFile   = "problem.json"
	scriptFile    = "slurm.sbatch"
	resultsFolder = "results"
)

// manifest marks a folder as a job.
type manifest struct {
	Format int    `json:"format"`
	ID     string `json:"id"`              // the SHA-256 of the problem file
	Tasks  int    `json:"tasks,omitempty"` // of the script; absent for one a part
}

// Job is a count in parts.
type Job struct {
	Dir   string
	Parts int
	// Tasks is the size of the job array. Task i counts parts i, i + Tasks, and so on.
	Tasks int
	// Formula has the multiplier, which results and their sum leave out.
	Formula *formula.Formula
	// Imaginary is nil unless the weights are complex. Formula then has their real parts.
	Imaginary map[formula.Lit]*big.Rat
	// Cubes are the assumptions of each part. Parts beyond them have no models.
	Cubes [][]formula.Lit
	// Fraction says that the sum is to be printed as a fraction.
	Fraction bool

	id    string
	exact bool // results are fractions, and not rounded
}

// Create writes the job's folder. A folder that holds the same job is left as it is, with its Tasks.
// program is the path of the cfsat that the script should run.
func (j *Job) Create(program string) error {
	j.exact = j.Fraction || j.Imaginary != nil || algebra.Cancels(j.Formula.Vars()) || hasSmallWeights(j.Formula.Vars())
	content, err := json.Marshal(encodeProblem(j))
	if err != nil {
		return err
	}
	j.id = checksum(content)
	if entries, _ := os.ReadDir(j.path(".")); len(entries) > 0 { // as the files' paths are cleaned
		existing, err := Open(j.Dir)
		if err != nil || existing.id != j.id {
			return fmt.Errorf("%s is not empty, and does not hold this job; choose another --dir", j.Dir)
		}
		j.Tasks = existing.Tasks
		return nil
	}
	script, err := j.script(program)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Join(j.Dir, resultsFolder), 0o777); err != nil {
		return err
	}
	if err := errors.Join(atomicfile.Write(j.path(problemFile), content), atomicfile.Write(j.path(scriptFile), script)); err != nil {
		return err
	}
	m := manifest{Format: 1, ID: j.id} // the oldest format that holds the job opens in the most releases
	if j.Imaginary != nil {
		m.Format = 3
	} else if j.Formula.Vars().Multiplied() {
		m.Format = 2
	}
	if j.Tasks < j.Parts {
		m.Tasks = j.Tasks
	}
	return writeJSON(j.path(manifestFile), m) // last, so that half a folder is no job
}

// hasSmallWeights reports whether exact arithmetic costs about as little as rounded.
func hasSmallWeights(vars *formula.Vars) bool {
	const maxBits = 2048
	bits := 0
	for _, weight := range vars.Weights() {
		bits += weight.Num().BitLen() + weight.Denom().BitLen()
	}
	return bits <= maxBits
}

// Open reads the job in a folder.
func Open(dir string) (*Job, error) {
	j := &Job{Dir: dir}
	var m manifest
	switch err := readJSON(j.path(manifestFile), &m); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s is not a job folder: it has no %s", dir, manifestFile)
	case err != nil:
		return nil, err
	case m.Format > formatVersion:
		return nil, fmt.Errorf("%s: the job has format %d, which is newer than this cfsat reads (%d)", dir, m.Format, formatVersion)
	}
	content, err := os.ReadFile(j.path(problemFile))
	if err != nil {
		return nil, err
	}
	var p problem
	if j.id = m.ID; checksum(content) != m.ID || json.Unmarshal(content, &p) != nil || !p.decode(j) {
		return nil, fmt.Errorf("%s was cut or edited: it does not match %s", j.path(problemFile), manifestFile)
	}
	if j.Tasks = j.Parts; m.Tasks > 0 {
		j.Tasks = m.Tasks
	}
	return j, nil
}

// Script returns the path of the job-array script.
func (j *Job) Script() string { return j.path(scriptFile) }

func (j *Job) path(name string) string { return filepath.Join(j.Dir, name) }

func checksum(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content)) }

func readJSON[T manifest | result](path string, into *T) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(content, into); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func writeJSON[T manifest | result](path string, value T) error {
	content, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, append(content, '\n'))
}
