package graphics

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"slices"
	"strconv"
	"sync"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/ansi/kitty"
)

// A sixel is a column of six pixels of one colour, written as one character.
const (
	sixelHeight = 6
	noPixels    = '?'
)

// appendSixel appends an image in the sixel protocol. The writer of x/ansi picks a palette of its own, and is far slower.
func appendSixel(out []byte, img *image.Paletted) []byte {
	size := img.Bounds().Size()

	// The 1 leaves the pixels under the last band as they are.
	out = fmt.Appendf(out, "\x1bP0;1q\"1;1;%d;%d", size.X, size.Y)
	for i, c := range img.Palette {
		rgb := c.(color.NRGBA)
		out = fmt.Appendf(out, "#%d;2;%d;%d;%d", i, percent(rgb.R), percent(rgb.G), percent(rgb.B))
	}

	sixels := make([]byte, len(img.Palette)*size.X) // by colour and column
	firsts, ends := make([]int, len(img.Palette)), make([]int, len(img.Palette))

	for top := 0; top < size.Y; top += sixelHeight {
		rows := min(sixelHeight, size.Y-top)
		for y := range rows {
			for x, colour := range img.Pix[(top+y)*img.Stride:][:size.X] {
				if colour == 0 {
					continue
				}

				sixels[int(colour)*size.X+x] |= 1 << y
				if ends[colour] == 0 || x < firsts[colour] {
					firsts[colour] = x
				}
				ends[colour] = max(ends[colour], x+1)
			}
		}

		// The background goes under the whole band, which is shorter than to go round the rest.
		if top > 0 {
			out = append(out, '-')
		}
		out = appendRun(append(out, "#0"...), 1<<rows-1, size.X)

		for colour, end := range ends {
			if end == 0 {
				continue
			}

			columns := sixels[colour*size.X:][firsts[colour]:end]
			out = strconv.AppendInt(append(out, "$#"...), int64(colour), 10)
			out = appendRuns(appendRun(out, 0, firsts[colour]), columns)

			clear(columns)
			ends[colour] = 0
		}
	}

	return append(out, "\x1b\\"...)
}

func percent(channel uint8) int { return (int(channel)*100 + 127) / 255 }

func appendRuns(out, sixels []byte) []byte {
	for start := 0; start < len(sixels); {
		end := start + 1
		for end < len(sixels) && sixels[end] == sixels[start] {
			end++
		}

		out = appendRun(out, sixels[start], end-start)
		start = end
	}

	return out
}

func appendRun(out []byte, sixel byte, count int) []byte {
	const longestSpelt = 3 // a count takes that many characters itself

	if count > longestSpelt {
		out = strconv.AppendInt(append(out, '!'), int64(count), 10)
		count = 1
	}
	for range count {
		out = append(out, noPixels+sixel)
	}

	return out
}

var pngEncoder = png.Encoder{CompressionLevel: png.BestSpeed, BufferPool: new(pngBuffers)}

// pngBuffers keeps a compressor's memory, which is more than a small plot's pixels.
type pngBuffers struct{ spare sync.Pool }

func (p *pngBuffers) Put(buffer *png.EncoderBuffer) { p.spare.Put(buffer) }

func (p *pngBuffers) Get() *png.EncoderBuffer {
	buffer, _ := p.spare.Get().(*png.EncoderBuffer)

	return buffer
}

// appendKitty appends an image in the kitty protocol, to fill some cells. Its background is transparent.
// An id of 0 leaves it unnamed.
func appendKitty(out []byte, img *image.Paletted, cells image.Point, id int) []byte {
	seeThrough := *img
	seeThrough.Palette = slices.Clone(img.Palette)
	background := img.Palette[0].(color.NRGBA)
	background.A = 0
	seeThrough.Palette[0] = background

	var file bytes.Buffer
	_ = pngEncoder.Encode(&file, &seeThrough) // the image is valid, and a buffer takes all

	options := (&kitty.Options{
		Action:          kitty.TransmitAndPut,
		Format:          kitty.PNG,
		ID:              id,
		Columns:         cells.X,
		Rows:            cells.Y,
		DoNotMoveCursor: true,
		Quiet:           neverAnswer,
	}).Options()

	for text := base64.StdEncoding.AppendEncode(nil, file.Bytes()); len(text) > 0; options = nil {
		chunk := text[:min(len(text), kitty.MaxChunkSize)]
		text = text[len(chunk):]

		more := "m=0"
		if len(text) > 0 {
			more = "m=1"
		}
		out = append(out, ansi.KittyGraphics(chunk, append(options, more)...)...)
	}

	return out
}

// neverAnswer keeps the terminal from replying, which would land among the keys.
const neverAnswer = 2

// deleteKitty removes the images with some ids, and frees their memory.
func deleteKitty(ids []int) (out string) {
	for _, id := range ids {
		out += ansi.KittyGraphics(nil, "a=d", "d=I", "i="+strconv.Itoa(id), "q="+strconv.Itoa(neverAnswer))
	}

	return out
}
