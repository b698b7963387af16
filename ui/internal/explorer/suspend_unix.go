//go:build linux || darwin

package explorer

import (
	"os"

	"golang.org/x/sys/unix"
)

// stopBit stands for SIGTSTP in a set of signals, whose lowest bit is signal 1.
const stopBit = 1 << (unix.SIGTSTP - 1)

// process is what the system tells of a process.
type process struct {
	parent  int
	ignored uint64 // a set of signals; os/signal does not know of an inherited SIGTSTP among them
}

// canStop tells whether SIGTSTP would stop this process.
func canStop() bool {
	self, err := findProcess(os.Getpid())
	if err == nil && self.ignored&stopBit != 0 {
		return false
	}
	return !isOrphaned()
}

// isOrphaned tells whether no shell controls this process group, so that the system discards its SIGTSTP.
// Such a shell is the nearest ancestor outside the group, and is in the same session.
func isOrphaned() bool {
	group := unix.Getpgrp()
	session, err := unix.Getsid(0)
	if err != nil {
		return true
	}

	ancestor := os.Getppid()
	for ancestor > 0 && isInGroup(ancestor, group) {
		found, err := findProcess(ancestor)
		if err != nil {
			return group == session // a shell gives each job a group of its own
		}
		ancestor = found.parent
	}
	if ancestor == 0 {
		return true // the parent is outside this container
	}

	ancestorsSession, err := unix.Getsid(ancestor)
	return err != nil || ancestorsSession != session
}

func isInGroup(pid, group int) bool {
	own, err := unix.Getpgid(pid)
	return err == nil && own == group
}
