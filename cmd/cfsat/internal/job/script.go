package job

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Slurm runs a copy of the script, which therefore cannot find the folder by its own path.
const scriptTemplate = `#!/bin/sh
#SBATCH --job-name=cfsat
#SBATCH --array=0-%d
#SBATCH --output=/dev/null
#
# Task N counts part N, then every part a whole array further on, with messages in
# logs/. Give sbatch the time, memory and partition that your cluster needs, then
# run cfsat merge.
# If the folder was moved or copied, submit from inside it, or name it after the script.
# Set CFSAT to run another copy of the program.
set -eu
dir=%s
if grep -qs %s job.json; then dir=$PWD; fi
dir=${1:-$dir}
program=%s
if [ ! -x "$program" ]; then program=cfsat; fi
mkdir -p -- "$dir/logs"
part=$SLURM_ARRAY_TASK_ID status=0
while [ "$part" -lt %d ]; do
	"${CFSAT:-$program}" work --stats --threads "${SLURM_CPUS_PER_TASK:-1}" -- "$dir" "$part" >>"$dir/logs/$part.log" 2>&1 || status=$?
	part=$((part + %d))
done
exit "$status"
`

func (j *Job) script(program string) ([]byte, error) {
	dir, err := filepath.Abs(j.Dir)
	return fmt.Appendf(nil, scriptTemplate, j.Tasks-1, shellQuoted(dir), j.id, shellQuoted(program), j.Parts, j.Tasks), err
}

// resubmission returns the command that runs the tasks of some parts again. It names
// the folder, since the script of a moved or copied job knows only the old one.
func (j *Job) resubmission(parts []int) string {
	tasks := make([]int, len(parts))
	for i, part := range parts {
		tasks[i] = part % j.Tasks
	}
	slices.Sort(tasks)
	dir, err := filepath.Abs(j.Dir)
	if err != nil {
		dir = j.Dir // tasks start where they were submitted
	}
	return fmt.Sprintf("sbatch --array=%s %s %s", ranges(slices.Compact(tasks)), shellQuoted(filepath.Join(dir, scriptFile)), shellQuoted(dir))
}

// ranges writes ascending numbers as Slurm reads them: 0-3,7.
func ranges(numbers []int) string {
	var runs []string
	for first := 0; first < len(numbers); {
		last := first
		for last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			last++
		}
		run := strconv.Itoa(numbers[first])
		if last > first {
			run += "-" + strconv.Itoa(numbers[last])
		}
		runs, first = append(runs, run), last+1
	}
	return strings.Join(runs, ",")
}

func shellQuoted(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
