package check

import (
	"encoding/binary"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"

	"temper/internal/model"
	"temper/internal/source"
)

// unread lists the fields of the typed model that no verdict depends on. An outline has every other
// field, by reflection, so one that is added later counts without being named here.
var unread = map[reflect.Type][]string{
	reflect.TypeFor[model.Model]():    {"Commands", "Diagnostics", "References"},
	reflect.TypeFor[model.Declared](): {"Doc"},
	reflect.TypeFor[model.Import]():   {"Syntax"},
	// A function or an assertion counts where it is reached; outlineOf adds the facts.
	reflect.TypeFor[model.Module](): {"Syntax", "Names", "Funcs", "Macros", "Asserts", "Facts"},
	// These may be named by their place among the others.
	reflect.TypeFor[model.Fact]():    {"Declared"},
	reflect.TypeFor[model.Assert]():  {"Declared"},
	reflect.TypeFor[model.Command](): {"Declared", "Index", "Syntax", "Expect"},
}

// outline spells out all that some values lead to, without positions. It numbers the objects in the
// order they are met, so two equal outlines pair off their objects and their spans.
type outline struct {
	bytes   []byte
	numbers map[any]int
	objects []any
	spans   []source.Span
	before  *outline // one that this goes on from, if any
}

// outlineOf is what all the commands of a model share.
func outlineOf(m *model.Model) *outline {
	o := &outline{numbers: map[any]int{}}
	o.add(m, []*model.Sig{model.Univ, model.None, model.Int, model.SeqInt, model.String})
	for _, module := range m.Modules {
		o.add(module.Facts)
	}
	if m.Trace != nil {
		o.add(m.Trace.Module.Funcs) // the embedding finds them by name
	}
	return o
}

func (o *outline) add(values ...any) {
	for _, value := range values {
		o.value(reflect.ValueOf(value))
	}
}

func (o *outline) value(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		if o.flag(!v.IsNil()) && o.first(v) {
			o.value(v.Elem())
		}
	case reflect.Struct:
		o.fields(v)
	case reflect.Slice, reflect.Array:
		o.number(int64(v.Len()))
		for i := range v.Len() {
			o.value(v.Index(i))
		}
	case reflect.Interface:
		if o.flag(!v.IsNil()) {
			o.text(v.Elem().Type().String())
			o.value(v.Elem())
		}
	case reflect.Map:
		o.entries(v)
	case reflect.String:
		o.text(v.String())
	case reflect.Bool:
		o.flag(v.Bool())
	default:
		o.scalar(v)
	}
}

func (o *outline) scalar(v reflect.Value) {
	switch {
	case v.CanInt():
		o.number(v.Int())
	case v.CanUint():
		o.number(int64(v.Uint()))
	case v.CanFloat():
		o.number(int64(math.Float64bits(v.Float())))
	default:
		panic(fmt.Sprint("a ", v.Type(), " has no outline"))
	}
}

func (o *outline) entries(v reflect.Value) {
	if v.Type().Key().Kind() != reflect.String {
		panic(fmt.Sprint("the keys of a ", v.Type(), " have no order"))
	}
	keys := v.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
	o.number(int64(len(keys)))
	for _, key := range keys {
		o.text(key.String())
		o.value(v.MapIndex(key))
	}
}

var spanType = reflect.TypeFor[source.Span]()

func (o *outline) fields(v reflect.Value) {
	if v.Type() == spanType {
		span, _ := reflect.TypeAssert[source.Span](v)
		o.flag(span.File != nil) // only a variable that somebody wrote is shown as a witness
		o.spans = append(o.spans, span)
		return
	}
	for _, i := range readFields(v.Type()) {
		o.value(v.Field(i))
	}
}

var readFieldsOf sync.Map // reflect.Type to []int

func readFields(t reflect.Type) []int {
	if known, ok := readFieldsOf.Load(t); ok {
		return known.([]int)
	}
	var read []int
	for i := range t.NumField() {
		if !slices.Contains(unread[t], t.Field(i).Name) {
			read = append(read, i)
		}
	}
	readFieldsOf.Store(t, read)
	return read
}

// first writes the number of what a pointer leads to, and reports whether that is new.
func (o *outline) first(pointer reflect.Value) bool {
	if !pointer.CanInterface() {
		pointer = reflect.NewAt(pointer.Type().Elem(), pointer.UnsafePointer())
	}
	object := pointer.Interface()
	if o.before != nil {
		if number, met := o.before.numbers[object]; met {
			o.number(int64(^number))
			return false
		}
	}
	number, met := o.numbers[object]
	if !met {
		number = len(o.objects)
		o.numbers[object], o.objects = number, append(o.objects, object)
	}
	o.number(int64(number))
	return !met
}

func (o *outline) number(n int64) { o.bytes = binary.AppendVarint(o.bytes, n) }

func (o *outline) flag(set bool) bool {
	if set {
		o.bytes = append(o.bytes, 1)
	} else {
		o.bytes = append(o.bytes, 0)
	}
	return set
}

func (o *outline) text(text string) {
	o.number(int64(len(text)))
	o.bytes = append(o.bytes, text...)
}
