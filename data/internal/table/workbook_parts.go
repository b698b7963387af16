package table

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/xuri/excelize/v2"
)

// mergesOf returns the merged ranges of a sheet. It reads the end of the sheet's XML, as
// excelize's GetMergeCells would load every cell, and compare every range with every other.
func mergesOf(book *excelize.File, sheet string) ([]merge, error) {
	content := part(book, sheetPath(book, sheet))
	if content == nil {
		return nil, errors.New("the sheet is not where the workbook says")
	}

	// The ranges follow the cells, whose text cannot hold a "<".
	const endOfCells = "sheetData>"
	end := bytes.LastIndex(content, []byte(endOfCells))
	if end < 0 {
		return nil, nil
	}

	var ranges []merge
	decoder := xml.NewDecoder(bytes.NewReader(content[end+len(endOfCells):]))
	for {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return ranges, nil
		}
		if err != nil {
			return nil, err
		}

		element, isStart := token.(xml.StartElement)
		if !isStart || element.Name.Local != "mergeCell" {
			continue
		}

		next, err := parseRange(attribute(element, "ref"))
		if err != nil {
			return nil, err
		}
		ranges = append(ranges, next)
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// parseRange reads "A2:B5", or "A2" for one cell.
func parseRange(text string) (merge, error) {
	first, last, isRange := strings.Cut(text, ":")
	if !isRange {
		last = first
	}

	left, top, firstErr := excelize.CellNameToCoordinates(first)
	right, bottom, lastErr := excelize.CellNameToCoordinates(last)
	if firstErr != nil || lastErr != nil || right < left || bottom < top {
		return merge{}, fmt.Errorf("the merged cells %q are no range", text)
	}
	return merge{left: left - 1, right: right - 1, top: top, bottom: bottom}, nil
}

// sheetPath returns where a sheet lies in the workbook's archive, or "".
func sheetPath(book *excelize.File, sheet string) string {
	isWorkbook := func(l link) bool { return strings.HasSuffix(l.Type, "/officeDocument") }
	workbook := follow(book, "", isWorkbook)

	for _, listed := range book.WorkBook.Sheets.Sheet {
		if listed.Name == sheet {
			return follow(book, workbook, func(l link) bool { return l.ID == listed.ID })
		}
	}
	return ""
}

// link leads from one part of the archive to another.
type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// follow returns the path that the first wanted link of a part leads to, or "". The part "" is the archive itself.
func follow(book *excelize.File, from string, isWanted func(link) bool) string {
	folder, name := path.Split(from)

	var list struct {
		Links []link `xml:"Relationship"`
	}
	if xml.Unmarshal(part(book, folder+"_rels/"+name+".rels"), &list) != nil {
		return ""
	}

	for _, l := range list.Links {
		if !isWanted(l) {
			continue
		}

		target := strings.ReplaceAll(l.Target, `\`, "/")
		if path.IsAbs(target) {
			return path.Clean(target)[1:]
		}
		return path.Join(folder, target)
	}
	return ""
}

// part returns a file of the workbook's archive, or nil.
func part(book *excelize.File, name string) []byte {
	stored, _ := book.Pkg.Load(name)
	content, _ := stored.([]byte)
	return content
}
