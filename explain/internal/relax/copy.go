package relax

import (
	"reflect"

	"temper/internal/model"
)

var modelPackage = reflect.TypeFor[model.Sig]().PkgPath()

// copier makes a twin of each object of package model that it meets, once. It works by reflection,
// since a pointer that it overlooked would tie the copy to the original in silence.
type copier map[any]any

func twin[T any](c copier, original *T) *T {
	return c.copy(reflect.ValueOf(original)).Interface().(*T)
}

func (c copier) copy(v reflect.Value) reflect.Value {
	switch t := v.Type(); {
	case v.IsZero():
	case t.Kind() == reflect.Pointer && t.Elem().PkgPath() == modelPackage:
		return c.object(v)
	case t.Kind() == reflect.Interface:
		return c.copy(v.Elem())
	case t.Kind() == reflect.Slice:
		copied := reflect.MakeSlice(t, v.Len(), v.Len())
		for i := range v.Len() {
			copied.Index(i).Set(c.copy(v.Index(i)))
		}
		return copied
	case t.Kind() == reflect.Map:
		copied := reflect.MakeMapWithSize(t, v.Len())
		for key, value := range v.Seq2() {
			copied.SetMapIndex(c.copy(key), c.copy(value))
		}
		return copied
	case t.Kind() == reflect.Struct && t.PkgPath() == modelPackage:
		copied := reflect.New(t).Elem()
		c.fill(copied, v)
		return copied
	}
	return v
}

func (c copier) object(pointer reflect.Value) reflect.Value {
	original := pointer.Interface()
	if sig, isSig := original.(*model.Sig); isSig && sig.Builtin {
		return pointer
	}
	if known := c[original]; known != nil {
		return reflect.ValueOf(known)
	}
	copied := reflect.New(pointer.Type().Elem())
	c[original] = copied.Interface()
	c.fill(copied.Elem(), pointer.Elem())
	return copied
}

func (c copier) fill(copied, original reflect.Value) {
	copied.Set(original)
	for i := range original.NumField() {
		if field := copied.Field(i); field.CanSet() && !field.IsZero() {
			field.Set(c.copy(original.Field(i)))
		}
	}
}
