// Package theme reads the XML of one of the Analyzer's themes into a tree that loses nothing, so that
// what the viewer does not understand is saved again. What a theme means is decided in one place:
// the viewer's src/drawing/look.js.
package theme

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"temper/internal/source"
)

const maxDepth = 50

// Node is an element, or without a Tag the markup between elements as it was written.
type Node struct {
	Tag        string      `json:"tag,omitempty"`
	Attributes [][2]string `json:"attributes,omitempty"`
	Children   []*Node     `json:"children,omitempty"`
	Raw        string      `json:"raw,omitempty"`
}

// Error is a fault of a theme's text.
type Error struct {
	Line    int
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("%d: %s", e.Line, e.Message) }

// Parse returns the nodes at the top of a theme. It is decoded as a model is, and will be saved in
// UTF-8, which is all that the Analyzer reads.
func Parse(data []byte) ([]*Node, *Error) {
	text, _, err := source.Decode(data)
	if err != nil {
		return nil, &Error{1, err.Error()}
	}
	declaredEncoding := regexp.MustCompile(`^(<\?xml[^>]*encoding\s*=\s*["'])[^"']*`)
	text = declaredEncoding.ReplaceAllString(text, "${1}UTF-8")
	decoder := xml.NewDecoder(strings.NewReader(text))
	fail := func(format string, args ...any) ([]*Node, *Error) {
		line, _ := decoder.InputPos()
		return nil, &Error{line, fmt.Sprintf(format, args...)}
	}
	open := []*Node{{}}
	for {
		start, parent := decoder.InputOffset(), open[len(open)-1]
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			break
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return fail("it is not XML: %s", syntax.Msg)
		} else if err != nil {
			return fail("it is not XML: %v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			node := newElement(token)
			parent.Children = append(parent.Children, node)
			if open = append(open, node); len(open) > maxDepth {
				return fail("elements nest more than %d deep", maxDepth)
			}
		case xml.EndElement:
			if tag := qualified(token.Name); len(open) == 1 {
				return fail("</%s> closes nothing", tag)
			} else if tag != parent.Tag {
				return fail("<%s> is closed by </%s>", parent.Tag, tag)
			}
			open = open[:len(open)-1]
		default:
			parent.Children = append(parent.Children, &Node{Raw: text[start:decoder.InputOffset()]})
		}
	}
	if len(open) > 1 {
		return fail("<%s> is never closed", open[len(open)-1].Tag)
	}
	top := open[0].Children
	root := slices.IndexFunc(top, func(n *Node) bool { return n.Tag != "" })
	if root < 0 || !slices.ContainsFunc(top[root].Children, func(n *Node) bool { return strings.EqualFold(n.Tag, "view") }) {
		return nil, &Error{1, "it is not a theme, which has a <view> inside <alloy>"}
	}
	return top, nil
}

func newElement(start xml.StartElement) *Node {
	node := &Node{Tag: qualified(start.Name)}
	for _, attribute := range start.Attr {
		node.Attributes = append(node.Attributes, [2]string{qualified(attribute.Name), attribute.Value})
	}
	return node
}

func qualified(name xml.Name) string {
	if name.Space != "" {
		return name.Space + ":" + name.Local
	}
	return name.Local
}
