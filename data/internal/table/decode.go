package table

import (
	"bytes"
	"errors"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// startsWith tells whether the content starts with any of the prefixes.
func startsWith(content []byte, prefixes ...string) bool {
	for _, prefix := range prefixes {
		if bytes.HasPrefix(content, []byte(prefix)) {
			return true
		}
	}
	return false
}

// head returns the first bytes of the content, or all if there are fewer.
func head(content []byte, size int) []byte { return content[:min(len(content), size)] }

// Decode returns text as UTF-8 with \n or \r\n line ends, and names the encoding that it had.
func Decode(content []byte, codePage string) (text []byte, name string, err error) {
	const (
		padding = "\x00\x1a" // zeros, and DOS's mark for the end of a file

		// Text may hold a stray zero byte, but a binary file shows many in its first block.
		blockSize = 4096
		mostZeros = 3
	)

	text, name, err = toUTF8(content, codePage)
	if err != nil {
		return nil, "", err
	}

	for startsWith(text, byteOrderMark) {
		text = text[len(byteOrderMark):]
	}
	text = bytes.TrimRight(text, padding)
	if bytes.Count(head(text, blockSize), []byte{0}) > mostZeros {
		return nil, "", errors.New("this is not text; save it as CSV or xlsx")
	}

	if !bytes.Contains(text, []byte("\n")) { // old Macs end lines with \r
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	return text, name, nil
}

// toUTF8 converts from Unicode, or else from the code page, which is guessed if it is empty.
func toUTF8(content []byte, codePage string) (text []byte, name string, err error) {
	if from, name := wideEncoding(content); from != nil {
		return convert(content, from, name)
	}
	if utf8.Valid(content) {
		return content, "UTF-8", nil
	}

	if codePage != "" {
		from, err := htmlindex.Get(codePage)
		if err != nil {
			return nil, "", fmt.Errorf("%q is no known encoding; try --encoding windows-1250, macintosh or shift_jis",
				codePage)
		}
		return convert(content, from, codePage)
	}

	if hasStrayBytes(content) {
		return bytes.ToValidUTF8(content, []byte("\ufffd")), "UTF-8 (but for a few bytes)", nil
	}
	if isOtherScript(content) {
		return nil, "", &AmbiguityError{
			Cause:   "the text is neither Unicode nor Western European",
			Flag:    "encoding",
			Choices: []string{"windows-1251", "gbk", "shift_jis", "euc-kr", "big5", "windows-1253", "windows-1252"},
		}
	}
	return convert(content, charmap.Windows1252, "Windows-1252 (assumed; --encoding names another)")
}

// wideEncoding recognises UTF-32 and UTF-16 by a byte order mark, and UTF-16
// also by the zero byte in a first letter that is ASCII. Otherwise it returns nil.
func wideEncoding(content []byte) (from encoding.Encoding, name string) {
	twoLetters := len(content) >= 4

	switch {
	case startsWith(content, "\xff\xfe\x00\x00", "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32"
	case startsWith(content, "\xff\xfe"), twoLetters && content[0] != 0 && content[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16"
	case startsWith(content, "\xfe\xff"), twoLetters && content[0] == 0 && content[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16"
	}
	return nil, ""
}

// convert decodes the content, and passes the encoding's name on.
func convert(content []byte, from encoding.Encoding, name string) ([]byte, string, error) {
	text, err := from.NewDecoder().Bytes(content)
	if err != nil {
		return nil, "", fmt.Errorf("not %s text: %w; save it as UTF-8", name, err)
	}
	return text, name, nil
}

// hasStrayBytes tells UTF-8 with a few damaged letters from another encoding.
func hasStrayBytes(content []byte) bool {
	const wholePerDamaged = 4 // other encodings form whole UTF-8 letters only by chance

	var whole, damaged int
	for _, r := range string(head(content, guessBytes)) {
		if r == utf8.RuneError {
			damaged++
		} else if r >= utf8.RuneSelf {
			whole++
		}
	}
	return whole > wholePerDamaged*damaged
}

// isOtherScript tells whether bytes beyond ASCII come in runs.
func isOtherScript(content []byte) bool {
	const longRun = 4 // in Western text they stand alone or in pairs

	run := 0
	for _, b := range content {
		if b < utf8.RuneSelf {
			run = 0
			continue
		}

		run++
		if run == longRun {
			return true
		}
	}
	return false
}
