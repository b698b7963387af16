package source

import (
	"bytes"
	"fmt"
	"io"
	"os"

	"epicovda/data/internal/table"
)

// ReadText reads a small text file, such as a settings file, as UTF-8, however an editor saved it.
func ReadText(path string) ([]byte, error) {
	const limit = 1 << 20
	file, err := os.Open(path)
	if err != nil {
		return nil, table.CannotOpen(path, err)
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return nil, table.CannotOpen(path, err)
	}
	if len(content) > limit {
		return nil, fmt.Errorf("%s is over 1 MiB, which no settings file is; check the path", path)
	}
	text, _, err := table.Decode(content, "windows-1252")
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return bytes.ReplaceAll(text, []byte("\u00a0"), []byte(" ")), nil
}
