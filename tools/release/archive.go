package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"maps"
	"slices"
	"time"
)

// contents maps the paths in an archive to their bytes.
type contents map[string][]byte

// archive is one folder of files, of which only the program is executable.
type archive struct {
	folder, program string
	files           contents
	modified        time.Time
}

func (a archive) tar() ([]byte, error) {
	var packed bytes.Buffer
	compressor := gzip.NewWriter(&packed)
	writer := tar.NewWriter(compressor)
	for _, name := range slices.Sorted(maps.Keys(a.files)) {
		header := &tar.Header{Name: a.folder + "/" + name, Size: int64(len(a.files[name])), Mode: 0o644, ModTime: a.modified}
		if name == a.program {
			header.Mode = 0o755
		}
		if err := writer.WriteHeader(header); err != nil {
			return nil, err
		}
		if _, err := writer.Write(a.files[name]); err != nil {
			return nil, err
		}
	}
	err := errors.Join(writer.Close(), compressor.Close())
	return packed.Bytes(), err
}

func (a archive) zip() ([]byte, error) {
	var packed bytes.Buffer
	writer := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(a.files)) {
		file, err := writer.CreateHeader(&zip.FileHeader{Name: a.folder + "/" + name, Method: zip.Deflate, Modified: a.modified})
		if err != nil {
			return nil, err
		}
		if _, err := file.Write(a.files[name]); err != nil {
			return nil, err
		}
	}
	err := writer.Close()
	return packed.Bytes(), err
}
