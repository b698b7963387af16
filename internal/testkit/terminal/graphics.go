//go:build unix

package terminal

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"maps"
	"regexp"
	"strconv"
	"strings"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/ansi/sixel"
	"github.com/stretchr/testify/assert"
)

// Kind is what a terminal answers and shows. The zero value answers nothing.
type Kind struct {
	Attributes string      // its answer to a request for them
	Kitty      bool        // it takes that protocol
	Cell       image.Point // in pixels
	TellsCell  bool        // when it is asked; otherwise the window's size does
	Colours    int         // of sixel pictures; 0 does not say
}

// Kinds of terminal.
var (
	Plain = Kind{Attributes: "\x1b[?62;22c", Cell: image.Pt(10, 20)}
	Xterm = Kind{Attributes: "\x1b[?63;1;2;4;6;9;15;22c", Cell: image.Pt(10, 20), Colours: 256}
	Kitty = Kind{Attributes: "\x1b[?62;c", Kitty: true, Cell: image.Pt(9, 18), TellsCell: true}
)

// graphics is the pictures on a screen. As in real terminals, text erases a sixel picture and not a kitty one.
type graphics struct {
	kind Kind
	sent int

	sixels map[image.Point]placed
	kitty  map[string]placed // by id
	chunks kittyCommand      // of an image that is still arriving

	isStalled bool
	held      string // answers, while it is
}

type placed struct {
	pixels image.Image
	at     image.Point // in cells
}

// underSixel marks a cell of the emulator until anything is written or erased there.
var underSixel = uv.Cell{Content: " ", Width: 1, Link: uv.Link{URL: "sixel"}}

type kittyCommand struct {
	keys    map[string]string
	payload []byte
}

func (t *Terminal) answerAs(kind Kind) {
	t.graphics = graphics{kind: kind, sixels: map[image.Point]placed{}, kitty: map[string]placed{}}

	on := func(command int, answer string, does bool) {
		t.emulator.RegisterCsiHandler(command, func(ansi.Params) bool {
			if does {
				t.answer(answer)
			}

			return true
		})
	}
	on('c', kind.Attributes, kind.Attributes != "")
	on('t', fmt.Sprintf("\x1b[6;%d;%dt", kind.Cell.Y, kind.Cell.X), kind.TellsCell)
	on(ansi.Command('?', 0, 'S'), fmt.Sprintf("\x1b[?1;0;%dS", kind.Colours), kind.Colours > 0)

	t.emulator.RegisterDcsHandler('q', t.takeSixel)
	t.emulator.RegisterApcHandler(t.takeKitty)
}

func (t *Terminal) answer(text string) {
	if t.isStalled {
		t.held += text
		return
	}

	_, _ = t.master.WriteString(text) // the program may have ended
}

// Stall holds the terminal's answers back, as a slow link does, or lets them through.
func (t *Terminal) Stall(isStalled bool) {
	t.mutex.Lock()
	defer t.mutex.Unlock()

	held := t.held
	t.isStalled, t.held = isStalled, ""
	t.answer(held)
}

// Owes tells whether an answer is being held back.
func (t *Terminal) Owes() bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()

	return t.held != ""
}

var sixelRun = regexp.MustCompile(`!\d+.`)

func (t *Terminal) takeSixel(_ ansi.Params, data []byte) bool {
	data = sixelRun.ReplaceAll(data, []byte("$0\n")) // the decoder drops sixels that follow a run directly
	pixels, err := new(sixel.Decoder).Decode(bytes.NewReader(data))
	if !assert.NoError(t.tb, err) {
		return true
	}
	t.sent++

	picture := placed{pixels: pixels, at: t.emulator.CursorPosition()}
	for y := 0; y*t.kind.Cell.Y < pixels.Bounds().Dy(); y++ {
		for x := 0; x*t.kind.Cell.X < pixels.Bounds().Dx(); x++ {
			at := picture.at.Add(image.Pt(x, y))
			assert.True(t.tb, at.In(t.emulator.Bounds()), "a picture runs off the screen")

			t.sixels[at] = picture
			t.emulator.SetCell(at.X, at.Y, new(underSixel))
		}
	}

	return true
}

func (t *Terminal) eraseSixelsUnderText() {
	maps.DeleteFunc(t.sixels, func(at image.Point, _ placed) bool {
		now := t.emulator.CellAt(at.X, at.Y)

		return now == nil || !now.Equal(&underSixel)
	})
}

func (t *Terminal) takeKitty(data []byte) bool {
	control, payload, _ := strings.Cut(strings.TrimPrefix(string(data), "G"), ";")
	if t.chunks.keys == nil {
		t.chunks.keys = map[string]string{}
	}
	for pair := range strings.SplitSeq(control, ",") {
		key, value, _ := strings.Cut(pair, "=")
		t.chunks.keys[key] = value
	}
	t.chunks.payload = append(t.chunks.payload, payload...)
	assert.LessOrEqual(t.tb, len(payload), 4096, "a chunk is too long")

	if t.chunks.keys["m"] != "1" {
		if t.kind.Kitty {
			t.obey(t.chunks)
		}
		t.chunks = kittyCommand{}
	}

	return true
}

func (t *Terminal) obey(c kittyCommand) {
	id, isNamed := c.keys["i"]

	switch c.keys["a"] {
	case "q":
		t.answer("\x1b_Gi=" + id + ";OK\x1b\\")
	case "d":
		delete(t.kitty, id)
	case "T":
		pixels, err := png.Decode(base64.NewDecoder(base64.StdEncoding, bytes.NewReader(c.payload)))
		if !assert.NoError(t.tb, err) {
			return
		}
		t.sent++

		size := pixels.Bounds().Size()
		assert.Equal(t.tb, fmt.Sprint(size.X/t.kind.Cell.X, size.Y/t.kind.Cell.Y), c.keys["c"]+" "+c.keys["r"], "it would be scaled")
		if !isNamed {
			id = "unnamed " + strconv.Itoa(t.sent)
		}
		t.kitty[id] = placed{pixels: pixels, at: t.emulator.CursorPosition()}
	}
}

// Pictures is what a screen shows in pixels.
type Pictures struct {
	Pixels *image.NRGBA    // of the whole screen
	Cells  image.Rectangle // that hold them all
	Area   int             // how many cells they cover, with overlaps counted twice
	Sent   int             // how many have arrived so far
}

// Pictures returns those on screen.
func (t *Terminal) Pictures() Pictures {
	t.mutex.Lock()
	defer t.mutex.Unlock()

	inPixels := func(cells image.Point) image.Point { return image.Pt(cells.X*t.kind.Cell.X, cells.Y*t.kind.Cell.Y) }
	all := Pictures{Pixels: image.NewNRGBA(image.Rectangle{Max: inPixels(t.emulator.Bounds().Max)}), Sent: t.sent}

	add := func(p placed, cells image.Rectangle) {
		onScreen := image.Rectangle{Min: inPixels(cells.Min), Max: inPixels(cells.Max)}
		draw.Draw(all.Pixels, onScreen, p.pixels, inPixels(cells.Min.Sub(p.at)), draw.Over)
		all.Cells = all.Cells.Union(cells)
		all.Area += cells.Dx() * cells.Dy()
	}

	for at, p := range t.sixels {
		add(p, image.Rect(at.X, at.Y, at.X+1, at.Y+1))
	}
	for _, p := range t.kitty {
		size := p.pixels.Bounds().Size()
		add(p, image.Rect(0, 0, size.X/t.kind.Cell.X, size.Y/t.kind.Cell.Y).Add(p.at))
	}

	return all
}
