package explorer

import "golang.org/x/sys/unix"

func findProcess(pid int) (process, error) {
	info, err := unix.SysctlKinfoProc("kern.proc.pid", pid)
	if err != nil {
		return process{}, err
	}
	return process{parent: int(info.Eproc.Ppid), ignored: uint64(info.Proc.P_sigignore)}, nil
}
