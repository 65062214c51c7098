package memory

// WithRoom returns items with room for n more. It doubles, which for large slices copies far less than append does.
func WithRoom[T any](items []T, n int) []T {
	if len(items)+n <= cap(items) {
		return items
	}
	grown := make([]T, len(items), max(len(items)+n, 2*len(items), 16))
	copy(grown, items)
	return grown
}
