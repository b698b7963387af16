package table

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Files returns the path itself if it is a file, and the tables in it if it is
// a folder, in order of name. Hidden files and spreadsheets' lock files are left out.
func Files(path string, inSubfolders bool) ([]string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, CannotOpen(path, err)
	}
	if !info.IsDir() {
		return []string{path}, nil
	}

	var files []string
	err = fs.WalkDir(os.DirFS(path), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == ".":
			return err
		case entry.IsDir() && (!inSubfolders || entry.Name()[0] == '.'):
			return fs.SkipDir
		case !entry.IsDir() && isTableName(entry.Name()):
			files = append(files, filepath.Join(path, name))
		}
		return nil
	})
	if err != nil {
		return nil, CannotOpen(path, err)
	}

	if files == nil {
		return nil, fmt.Errorf("the folder %s holds no .csv, .tsv, .xlsx, .parquet or .gz file; "+
			"name a file, or the folder that has them", path)
	}
	return files, nil
}

// Skipped returns the names in a folder that Files passes over when it leaves
// subfolders out, in order. A subfolder's name ends in a slash. Hidden files and
// lock files are not named, since programs put them there. A path that is no
// readable folder has none.
func Skipped(folder string) []string {
	entries, _ := os.ReadDir(folder) // Files reports the error

	var names []string
	for _, entry := range entries {
		name := entry.Name()
		switch {
		case isHiddenOrLock(name):
		case entry.IsDir():
			names = append(names, name+"/")
		case !isTableName(name):
			names = append(names, name)
		}
	}
	return names
}

// isHiddenOrLock tells whether a name is like .DS_Store, or like the ~$cases.xlsx of an open workbook.
func isHiddenOrLock(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$")
}

// isTableName tells whether a file has a table's extension, and is neither hidden nor a lock file.
func isTableName(name string) bool {
	if strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~") {
		return false
	}

	extension := strings.ToLower(filepath.Ext(name))
	return slices.Contains([]string{".csv", ".tsv", ".xlsx", ".parquet", ".gz"}, extension)
}
