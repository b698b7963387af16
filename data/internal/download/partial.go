package download

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// freshFor is how long a file is kept for the next try, unless its content is
// fixed. Publishers revise their files, and those of one copy should belong together.
const freshFor = time.Hour

// partialMark follows a source's name in the name of a folder that an unfinished download left.
const partialMark = ".partial-"

// partialFolder returns where an unfinished download keeps its files. Each mirror has its own.
func (c Cache) partialFolder(s Source, mirror string) string {
	const idBytes = 4 // enough to tell one user's mirrors apart

	id := sha256.Sum256([]byte(cmp.Or(mirror, s.base)))
	return filepath.Join(c.Folder, fmt.Sprintf("%s%s%x", s.Name, partialMark, id[:idBytes]))
}

// takeKept moves the files of an unfinished download into a new one's folder,
// and returns those that are still to be fetched.
func takeKept(s Source, partial, folder string) (missing []string) {
	for _, file := range s.files {
		kept := filepath.Join(partial, file)
		info, err := os.Stat(kept)

		isUsable := err == nil && (s.digest != "" || time.Since(info.ModTime()) < freshFor)
		if !isUsable || os.Rename(kept, filepath.Join(folder, file)) != nil {
			missing = append(missing, file)
		}
	}

	discard(partial)
	return missing
}

// keep leaves the files of a failed download for the next try, and returns how many they are.
func keep(folder, partial string) int {
	files, _ := os.ReadDir(folder) // what cannot be listed is not kept
	if len(files) == 0 || os.Rename(folder, partial) != nil {
		discard(folder)
		return 0
	}
	return len(files)
}

// discardPartials deletes what unfinished downloads of a source left, from any mirror.
func (c Cache) discardPartials(s Source) {
	entries, _ := os.ReadDir(c.Folder) // what cannot be listed stays
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), s.Name+partialMark) {
			discard(filepath.Join(c.Folder, entry.Name()))
		}
	}
}
