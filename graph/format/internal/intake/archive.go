package intake

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
)

// visitor reads one file. Its path is "" unless it is in an archive.
type visitor func(path string, content *bufio.Reader) error

// EachFile calls visit with the input itself, with a workbook's sheet as CSV, or
// with each regular file of a zip or tar archive that is wanted.
func (o *Opener) EachFile(r io.Reader, wanted func(path string) bool, visit visitor) error {
	input, err := o.open(r)
	if err != nil {
		return err
	}
	return o.unpack("", input, wanted, visit)
}

// OnlyText calls read with the lines of a file, which must not be an archive.
func (o *Opener) OnlyText(r io.Reader, read func(*LineReader) error) error {
	return o.EachFile(r, func(string) bool { return true }, func(member string, content *bufio.Reader) error {
		if member != "" {
			return errors.New("this is in an archive: unpack it first")
		}
		lines, _, err := o.Text(content)
		if err != nil {
			return err
		}
		return read(lines)
	})
}

func (o *Opener) unpack(path string, input *bufio.Reader, wanted func(string) bool, visit visitor) error {
	start, _ := input.Peek(512) // a fault shows again on the next read
	var zipped *zip.Reader
	switch {
	case bytes.HasPrefix(start, []byte("PK\x03\x04")), bytes.HasPrefix(start, []byte("PK\x05\x06")):
		file, size, err := o.copyOut(input)
		if err != nil {
			return err
		}
		zipped, err = zip.NewReader(file, size)
		if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
			return fmt.Errorf("the zip archive or workbook is damaged or cut short (%w): fetch it again, or save the sheet as CSV", err)
		}
		if sheet, err := o.workbook(zipped); err != nil {
			return err
		} else if sheet != nil {
			return visit(path, sheet)
		}
	case !isTar(start):
		return visit(path, input)
	}
	if path != "" {
		return errors.New("this is an archive within an archive: unpack the outer one first")
	}
	member := func(kind, path string, content io.Reader) error {
		plain, err := o.decompress(&unpacker{source: content, kind: kind, opener: o})
		if err == nil {
			err = o.unpack(path, plain, wanted, visit)
		}
		if err != nil {
			return InFile(Excerpt(path), err)
		}
		return nil
	}
	if zipped != nil {
		return eachZipped(zipped, wanted, member)
	}
	return eachTarred(input, wanted, member)
}

func isTar(start []byte) bool {
	const magicAt = 257
	magic := start[min(magicAt, len(start)):]
	return bytes.HasPrefix(magic, []byte("ustar\x00")) || bytes.HasPrefix(magic, []byte("ustar  \x00"))
}

// copyOut puts the input into a file, since a zip archive is read from its end.
func (o *Opener) copyOut(input io.Reader) (io.ReaderAt, int64, error) {
	file, err := o.tempFile()
	if err != nil {
		return nil, 0, err
	}
	size, err := io.Copy(file, input)
	return nameless{file}, size, err
}

// nameless keeps the path of a temporary file out of errors, where it would mean nothing to the user.
type nameless struct{ file *os.File }

func (n nameless) ReadAt(p []byte, offset int64) (int, error) {
	count, err := n.file.ReadAt(p, offset)
	if inFile, ok := errors.AsType[*os.PathError](err); ok {
		err = inFile.Err
	}
	return count, err
}

type memberReader func(kind, path string, content io.Reader) error

func eachZipped(archive *zip.Reader, wanted func(string) bool, read memberReader) error {
	const encrypted = 1
	for _, file := range archive.File {
		if !file.Mode().IsRegular() || file.Name == "" || !wanted(file.Name) {
			continue
		}
		if file.Flags&encrypted != 0 {
			return errors.New("the zip archive is encrypted: unpack it first")
		}
		content, err := file.Open()
		if err != nil {
			return damaged("zip", err)
		}
		if err := cmp.Or(read("zip", file.Name, content), content.Close()); err != nil {
			return err
		}
	}
	return nil
}

func eachTarred(input io.Reader, wanted func(string) bool, read memberReader) error {
	for archive := tar.NewReader(input); ; {
		switch header, err := archive.Next(); {
		case errors.Is(err, io.EOF):
			_, err = io.Copy(io.Discard, input) // up to the checksum of any compression
			return err
		case err != nil && !errors.Is(err, tar.ErrInsecurePath):
			return damaged("tar", err)
		case header.Typeflag == tar.TypeXGlobalHeader, header.Typeflag == tar.TypeLink: // their mode is that of a regular file
		case header.FileInfo().Mode().IsRegular() && header.Name != "" && wanted(header.Name):
			if err := read("tar", header.Name, archive); err != nil {
				return err
			}
		}
	}
}
