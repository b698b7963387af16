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

// Decode returns text as UTF-8 with \n or \r\n line ends, and names the encoding that it had.
func Decode(content []byte, codePage string) (text []byte, name string, err error) {
	var from encoding.Encoding
	has := func(prefix string) bool { return bytes.HasPrefix(content, []byte(prefix)) }
	switch {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		from, name = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32"
	case has("\xff\xfe"), len(content) > 3 && content[0] != 0 && content[1] == 0:
		from, name = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16"
	case has("\xfe\xff"), len(content) > 3 && content[0] == 0 && content[1] != 0:
		from, name = unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16"
	case utf8.Valid(content):
		name = "UTF-8"
	case codePage == "" && hasStrayBytes(content):
		content, name = bytes.ToValidUTF8(content, []byte("\ufffd")), "UTF-8 (but for a few bytes)"
	case codePage == "" && isOtherScript(content):
		return nil, "", &AmbiguityError{
			Cause: "the text is neither Unicode nor Western European", Flag: "encoding", Choices: []string{"windows-1251", "gbk", "shift_jis", "euc-kr", "big5", "windows-1253", "windows-1252"},
		}
	case codePage == "":
		from, name = charmap.Windows1252, "Windows-1252 (assumed; --encoding names another)"
	default:
		if from, err = htmlindex.Get(codePage); err != nil {
			return nil, "", fmt.Errorf("%q is no known encoding; try --encoding windows-1250, macintosh or shift_jis", codePage)
		}
		name = codePage
	}
	if from != nil {
		if content, err = from.NewDecoder().Bytes(content); err != nil {
			return nil, "", fmt.Errorf("not %s text: %w; save it as UTF-8", name, err)
		}
	}
	for has("\ufeff") {
		content = content[3:]
	}
	content = bytes.TrimRight(content, "\x00\x1a")
	if bytes.Count(content[:min(len(content), 4096)], []byte{0}) > 3 {
		return nil, "", errors.New("this is not text; save it as CSV or xlsx")
	}
	if !bytes.Contains(content, []byte("\n")) {
		content = bytes.ReplaceAll(content, []byte("\r"), []byte("\n"))
	}
	return content, name, nil
}

// hasStrayBytes tells UTF-8 with a few damaged letters from another encoding.
func hasStrayBytes(content []byte) bool {
	whole, damaged := 0, 0
	for _, r := range string(content[:min(len(content), 1<<20)]) {
		if r == utf8.RuneError {
			damaged++
		} else if r >= utf8.RuneSelf {
			whole++
		}
	}
	return whole > 4*damaged
}

// isOtherScript tells whether bytes beyond ASCII come in runs. In Western text they stand alone or in pairs.
func isOtherScript(content []byte) bool {
	run := 0
	for _, b := range content {
		if run++; b < utf8.RuneSelf {
			run = 0
		} else if run == 4 {
			return true
		}
	}
	return false
}
