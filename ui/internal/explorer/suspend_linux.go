package explorer

import (
	"fmt"
	"os"
	"strconv"
	"strings"
)

func findProcess(pid int) (p process, err error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	if err != nil {
		return p, err
	}

	for line := range strings.Lines(string(status)) {
		name, value, _ := strings.Cut(strings.TrimSpace(line), ":\t")
		switch name {
		case "PPid":
			p.parent, err = strconv.Atoi(value)
		case "SigIgn":
			p.ignored, err = strconv.ParseUint(value, 16, 64)
		}
		if err != nil {
			return p, err
		}
	}
	return p, nil
}
