package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	codeBlock   = regexp.MustCompile("(?s)```.*?```")
	linkTarget  = regexp.MustCompile(`\]\(([^)]+)\)`)
	headingText = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

func TestEveryLinkOfTheDocsLeadsToAFileAndAHeading(t *testing.T) {
	for _, page := range append(filesMatching(t, "docs/*.md"), "README.md") {
		for _, link := range linksOn(t, page) {
			if assert.FileExists(t, link.file, "linked from %s", page) && link.anchor != "" {
				assert.Contains(t, anchorsOf(t, link.file), link.anchor, "in %s, linked from %s", link.file, page)
			}
		}
	}
}

func TestTheReadmeListsEveryPageAndEveryPictureIsShown(t *testing.T) {
	linkedFrom := func(pages ...string) (files []string) {
		for _, page := range pages {
			for _, link := range linksOn(t, page) {
				files = append(files, link.file)
			}
		}
		return files
	}

	pages := filesMatching(t, "docs/*.md")
	assert.Subset(t, linkedFrom("README.md"), pages)
	assert.Subset(t, linkedFrom(append(pages, "README.md")...), filesMatching(t, "docs/pictures/*"))
}

// docLink leads to a file of the repository, and perhaps to a heading in it.
type docLink struct{ file, anchor string }

func linksOn(t *testing.T, page string) (links []docLink) {
	for _, match := range linkTarget.FindAllStringSubmatch(proseOf(t, page), -1) {
		if strings.Contains(match[1], "://") {
			continue
		}

		path, anchor, _ := strings.Cut(match[1], "#")
		link := docLink{file: page, anchor: anchor}
		if path != "" {
			link.file = filepath.Join(filepath.Dir(page), path)
		}
		links = append(links, link)
	}
	return links
}

// anchorsOf names a page's headings as GitHub does.
func anchorsOf(t *testing.T, page string) (anchors []string) {
	for _, match := range headingText.FindAllStringSubmatch(proseOf(t, page), -1) {
		words := notInAnchor.ReplaceAllString(strings.ToLower(match[1]), "")
		anchors = append(anchors, strings.ReplaceAll(words, " ", "-"))
	}
	return anchors
}

func proseOf(t *testing.T, page string) string {
	text, err := os.ReadFile(page)
	require.NoError(t, err)
	return codeBlock.ReplaceAllString(string(text), "")
}

func filesMatching(t *testing.T, pattern string) []string {
	files, err := filepath.Glob(pattern)
	require.NoError(t, err)
	require.NotEmpty(t, files)
	return files
}
