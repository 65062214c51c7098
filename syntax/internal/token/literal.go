package token

import (
	"errors"
	"strconv"
	"strings"
)

// Value is the value of a Number, or 0 if it has been reported as malformed.
func (s *Stream) Value(t Token) int {
	digits, negative := strings.CutPrefix(s.Word(t), "-")
	value, _ := numberValue(digits)
	if negative {
		return -value
	}
	return value
}

// Unquote is the value of a String.
func (s *Stream) Unquote(t Token) string {
	return unescape.Replace(strings.TrimSuffix(s.Text(t)[1:], `"`))
}

var unescape = strings.NewReplacer(`\\`, `\`, `\n`, "\n", `\"`, `"`)

func numberValue(text string) (value int, problem string) {
	base, digits := 10, text
	switch {
	case strings.HasPrefix(text, "0x"):
		base, digits = 16, text[2:]
		for group := range strings.SplitSeq(digits, "_") {
			if len(group)%2 != 0 {
				return 0, "is not a number: hexadecimal digits come in pairs, as in `0x0F`"
			}
		}
	case strings.HasPrefix(text, "0b"):
		base, digits = 2, text[2:]
	}
	if base != 10 {
		digits = strings.ReplaceAll(digits, "_", "")
	}
	n, err := strconv.ParseInt(digits, base, 32)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, "is too large: a number is at most 2147483647"
	case err != nil:
		return 0, "is not a number, and a name cannot start with a digit"
	}
	return int(n), ""
}
