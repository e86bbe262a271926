//go:build unix

package slurm

import (
	"os/exec"
	"syscall"
)

// shieldFromTerminal keeps Ctrl-C from a program, by giving it a process group of its own.
func shieldFromTerminal(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }
