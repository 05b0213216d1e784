package job

import (
	"fmt"
	"path/filepath"
	"strings"
)

// Slurm runs a copy of the script, which therefore cannot find the folder by its own path.
const scriptTemplate = `#!/bin/sh
#SBATCH --job-name=cfsat
#SBATCH --array=0-%d
#SBATCH --output=/dev/null
#
# Each task counts one part, and keeps its messages in logs/. Give sbatch the
# time, memory and partition that your cluster needs, then run cfsat merge.
# If the folder has moved, submit from inside it, or name it after the script.
# Set CFSAT to run another copy of the program.
set -eu
dir=%s
if grep -qs %s job.json; then dir=$PWD; fi
dir=${1:-$dir}
program=%s
if [ ! -x "$program" ]; then program=cfsat; fi
mkdir -p -- "$dir/logs"
exec >>"$dir/logs/$SLURM_ARRAY_TASK_ID.log" 2>&1
exec "${CFSAT:-$program}" work --stats --threads "${SLURM_CPUS_PER_TASK:-1}" -- "$dir" "$SLURM_ARRAY_TASK_ID"
`

func (j *Job) script(program string) ([]byte, error) {
	dir, err := filepath.Abs(j.Dir)
	return fmt.Appendf(nil, scriptTemplate, j.Parts-1, shellQuoted(dir), j.id, shellQuoted(program)), err
}

func shellQuoted(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
