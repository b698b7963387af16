package safe

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// WriteFile replaces a file with what write produces, or leaves it as it was.
// A link is followed, and a device or a pipe is written to directly.
func WriteFile(path string, write func(io.Writer) error) error {
	if err := replace(path, write); err != nil {
		if cause, ok := errors.AsType[*fs.PathError](err); ok {
			err = cause.Err // its path is the temporary file's
		}
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

// replace writes a temporary file beside the path, and renames that once it is whole.
func replace(path string, write func(io.Writer) error) error {
	mode := fs.FileMode(0o644) // for a new file; an old one keeps its own
	if info, err := os.Stat(path); err == nil {
		if !info.Mode().IsRegular() {
			return writeDirectly(path, write)
		}

		mode = info.Mode().Perm()
		path, err = filepath.EvalSymlinks(path)
		if err != nil {
			return err
		}
	}

	temporary, err := os.CreateTemp(filepath.Dir(path), ".epicovda-*")
	if err != nil {
		return err
	}
	defer os.Remove(temporary.Name())

	// Every step runs, in this order, so that the file is closed whatever fails.
	buffered := bufio.NewWriter(temporary)
	err = errors.Join(
		write(buffered),
		buffered.Flush(),
		temporary.Chmod(mode),
		temporary.Sync(),
		temporary.Close(),
	)
	if err != nil {
		return err
	}

	return os.Rename(temporary.Name(), path)
}

func writeDirectly(path string, write func(io.Writer) error) error {
	device, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(write(device), device.Close())
}
