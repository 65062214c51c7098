package syntax

import (
	"fmt"
	"reflect"
	"strings"

	"temper/internal/ast"
	"temper/internal/source"
)

func parseText(text string) *Parsed { return Parse(source.NewFile("model.als", text)) }

// outline writes a node with all its grouping explicit; `?` is a Bad node.
func outline(n ast.Node) string {
	var parts []string
	ast.Inspect(n, func(child ast.Node) bool {
		if child != n {
			parts = append(parts, outline(child))
		}
		return child == n
	})
	head := strings.ToLower(reflect.TypeOf(n).Elem().Name())
	switch n := n.(type) {
	case *ast.File:
		return strings.Join(parts, " ")
	case *ast.Bad:
		return "?"
	case *ast.Name:
		return n.Text
	case *ast.Number:
		return fmt.Sprint(n.Value)
	case *ast.String:
		return fmt.Sprintf("%q", n.Value)
	case *ast.Paren:
		return parts[0]
	case *ast.Block:
		return "{" + strings.Join(parts, " ") + "}"
	case *ast.Unary:
		head = n.Op.String()
	case *ast.Quantified:
		head = n.Op.String()
	case *ast.Binary:
		if head = n.Left.String() + n.Op.String() + n.Right.String(); n.Negated {
			head = "!" + head
		}
	}
	return "(" + strings.Join(append([]string{head}, parts...), " ") + ")"
}

// dump writes every field of a value, with or without the positions.
func dump(value any, spans bool) string {
	var out strings.Builder
	var write func(reflect.Value)
	write = func(v reflect.Value) {
		switch {
		case !v.IsValid() || v.Type() == reflect.TypeFor[*source.File]():
		case v.Type() == reflect.TypeFor[source.Span]() && !spans:
		case v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface:
			write(v.Elem())
		case v.Kind() == reflect.Struct:
			out.WriteString(v.Type().Name())
			for i := range v.NumField() {
				write(v.Field(i))
			}
		case v.Kind() == reflect.Slice:
			for i := range v.Len() {
				write(v.Index(i))
			}
		default:
			fmt.Fprint(&out, v)
		}
		out.WriteByte(';')
	}
	write(reflect.ValueOf(value))
	return out.String()
}
