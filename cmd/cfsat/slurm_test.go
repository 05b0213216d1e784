//go:build linux

package main

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	jobs "github.com/cfsat/cfsat/cmd/cfsat/internal/job"
	"github.com/cfsat/cfsat/internal/plan"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

const slurmConfig = `ClusterName=test
SlurmctldHost=HOST(127.0.0.1)
SlurmctldPort=%d
SlurmdPort=%d
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=DIR/munge.socket
StateSaveLocation=DIR/state
SlurmdSpoolDir=DIR/spool
SlurmctldPidFile=DIR/slurmctld.pid
SlurmdPidFile=DIR/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=node NodeHostname=HOST NodeAddr=127.0.0.1 CPUs=4 RealMemory=1000
PartitionName=all Nodes=node Default=YES State=UP
`

func freePort(t *testing.T) int {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer listener.Close()
	return listener.Addr().(*net.TCPAddr).Port
}

func combinedOutput(command ...string) (string, error) {
	text, err := exec.Command(command[0], command[1:]...).CombinedOutput()
	return strings.TrimSpace(string(text)), err
}

func must(t *testing.T, command ...string) string {
	text, err := combinedOutput(command...)
	require.NoError(t, err, text)
	return text
}

func waitFor(t *testing.T, what string, done func() bool) {
	require.Eventually(t, done, 2*time.Minute, 50*time.Millisecond, what)
}

func exists(path string) func() bool {
	return func() bool { _, err := os.Stat(path); return err == nil }
}

// startSlurm runs a cluster of one node on loopback until the test ends.
func startSlurm(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("slurmd must run as root")
	}
	munged, slurmctld, slurmd := oracle.Tool(t, "munged"), oracle.Tool(t, "slurmctld"), oracle.Tool(t, "slurmd")
	dir := t.TempDir()
	host, err := os.Hostname()
	require.NoError(t, err)
	host, _, _ = strings.Cut(host, ".")
	config := strings.NewReplacer("DIR", dir, "HOST", host).Replace(fmt.Sprintf(slurmConfig, freePort(t), freePort(t)))
	require.NoError(t, os.WriteFile(dir+"/slurm.conf", []byte(config), 0o600))
	require.NoError(t, os.WriteFile(dir+"/munge.key", []byte(rand.Text()+rand.Text()), 0o600))
	t.Setenv("SLURM_CONF", dir+"/slurm.conf")
	daemon := func(command ...string) {
		var log strings.Builder
		process := exec.Command(command[0], command[1:]...)
		process.Stderr, process.WaitDelay = &log, 5*time.Second
		require.NoError(t, process.Start())
		t.Cleanup(func() {
			require.NoError(t, process.Process.Signal(syscall.SIGTERM))
			if err := process.Wait(); t.Failed() {
				t.Log(command[0], err, log.String())
			}
		})
	}
	daemon(munged, "--foreground", "--force", "--socket="+dir+"/munge.socket", "--key-file="+dir+"/munge.key",
		"--pid-file="+dir+"/munge.pid", "--seed-file="+dir+"/munge.seed")
	waitFor(t, "munged", exists(dir+"/munge.socket"))
	daemon(slurmctld, "-D")
	daemon(slurmd, "-D", "-N", "node")
	waitFor(t, "an idle node", func() bool { state, _ := combinedOutput("sinfo", "--noheader", "--format=%t"); return state == "idle" })
}

func TestSlurm(t *testing.T) {
	startSlurm(t)
	t.Run("a job survives a killed task", survivesAKilledTask)
	t.Run("a copy of a job of more parts than an array holds is finished", finishesALongCopy)
	t.Run("a task keeps to its memory", keepsToItsMemory)
}

// resubmit runs the command that merge suggests, which must be for these tasks.
func resubmit(t *testing.T, job, tasks string) {
	complaint, err := combinedOutput("cfsat", "merge", job)
	require.Error(t, err)
	require.Contains(t, complaint, "sbatch --array="+tasks+" ")
	_, arguments, _ := strings.Cut(complaint, "  sbatch ")
	must(t, "sh", "-c", "sbatch --wait "+arguments)
}

func finishesALongCopy(t *testing.T) {
	const input, parts = "../../examples/bike.txt", 1005
	original, job := filepath.Join(t.TempDir(), "original"), filepath.Join(t.TempDir(), "copy")
	script := must(t, "cfsat", "split", input, "--parts", strconv.Itoa(parts), "--dir", original)
	must(t, "sbatch", "--test-only", script)
	require.NoError(t, os.CopyFS(job, os.DirFS(original)))
	opened, err := jobs.Open(job)
	require.NoError(t, err)
	for part := range parts {
		if !slices.Contains([]int{1, 1002, 1004}, part) {
			require.NoError(t, opened.Work(t.Context(), part, plan.Options{}))
		}
	}
	resubmit(t, job, "1,3")
	require.Equal(t, "63", must(t, "cfsat", "merge", job))
	require.NoDirExists(t, filepath.Join(original, "logs"))
}

func keepsToItsMemory(t *testing.T) {
	log := filepath.Join(t.TempDir(), "log")
	_, err := combinedOutput("sbatch", "--wait", "--mem=50", "--output="+log,
		"--wrap=cfsat gen --length 3000 --vars 1200 --shape cnf --crossings 1000 | cfsat grammar --timeout 1m")
	require.Error(t, err)
	require.Contains(t, must(t, "cat", log), "memory limit of 30 MiB")
}

func survivesAKilledTask(t *testing.T) {
	folder := t.TempDir()
	input, job := filepath.Join(folder, "input.txt"), filepath.Join(folder, `it's a "job" $HOME %j`)
	require.NoError(t, os.WriteFile(input, []byte(oracle.Seeded(1).CNF(50, 140, 3, 3).String()), 0o600))
	script := must(t, "cfsat", "split", input, "--parts", "4", "--dir", job)

	// Part 2 reads its job from a pipe that nothing writes to, so the real
	// cfsat work is sure to be under way when it is killed.
	stalled, wrapper := filepath.Join(folder, "stalled"), filepath.Join(folder, "wrapper")
	require.NoError(t, os.Mkdir(stalled, 0o700))
	require.NoError(t, syscall.Mkfifo(stalled+"/job.json", 0o600))
	require.NoError(t, os.WriteFile(wrapper, fmt.Appendf(nil,
		"#!/bin/sh\nif [ $SLURM_ARRAY_TASK_ID = 2 ]; then exec cfsat work %s 2; fi\nexec cfsat \"$@\"\n", stalled), 0o700))
	id := must(t, "sbatch", "--parsable", "--export=ALL,CFSAT="+wrapper, script)
	var pipe *os.File
	waitFor(t, "part 2 to start", func() bool {
		pipe, _ = os.OpenFile(stalled+"/job.json", os.O_WRONLY|syscall.O_NONBLOCK, 0)
		return pipe != nil
	})
	defer pipe.Close()
	must(t, "scancel", "--full", "--signal=KILL", id+"_2")
	waitFor(t, "the queue to empty", func() bool { queue, err := combinedOutput("squeue", "--noheader"); return err == nil && queue == "" })

	resubmit(t, job, "2")
	require.Equal(t, must(t, "cfsat", "count", input), must(t, "cfsat", "merge", job))
}
