package cli

import (
	"io"
	"sync"
)

// recording is standard input so far. The explorer reads it again for each answer to a question, some at once.
type recording struct {
	mutex sync.Mutex
	bytes []byte
}

// replay reads a recording from its start, and then extends it from the source.
type replay struct {
	*recording
	source io.Reader
	offset int
}

func (r *replay) Read(into []byte) (n int, err error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()

	if r.offset < len(r.bytes) {
		n = copy(into, r.bytes[r.offset:])
	} else {
		n, err = r.source.Read(into)
		r.bytes = append(r.bytes, into[:n]...)
	}

	r.offset += n
	return n, err
}
