package wire

import (
	"bytes"
	"encoding/json"
)

// WithoutNulls drops the members of objects that are null. Many clients write so for a field that they
// leave out, and the codec refuses it wherever the protocol does not name it.
func WithoutNulls(raw []byte) []byte {
	if !bytes.Contains(raw, []byte("null")) {
		return raw
	}
	decoder := json.NewDecoder(bytes.NewReader(raw))
	decoder.UseNumber()
	var value any
	if decoder.Decode(&value) != nil || !dropNulls(value) {
		return raw
	}
	cleaned, _ := json.Marshal(value) // it came from JSON
	return cleaned
}

func dropNulls(value any) (dropped bool) {
	switch value := value.(type) {
	case map[string]any:
		for name, member := range value {
			if member == nil {
				delete(value, name)
			}
			dropped = member == nil || dropNulls(member) || dropped
		}
	case []any:
		for _, element := range value {
			dropped = dropNulls(element) || dropped
		}
	}
	return dropped
}
