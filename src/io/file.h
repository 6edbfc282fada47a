// The one reader and the one writer of whole files. Messages name the path.
#pragma once

#include "core/bytes.h"
#include "core/error.h"

// "standard input" for "-", else the path.
const char *file_name(const char *path);

// "-" is standard input. Content that is xz or gzip is unpacked.
bool file_read(const char *path, Bytes *content, Error *error);

// The file as UTF-8 with LF line ends, whatever it was saved as; null on failure. The caller frees.
char *file_read_text(const char *path, Error *error);

// A file is replaced whole or not at all, and a stream is added to. "-" is standard output. A name
// that ends in .xz or .gz is packed so.
bool file_write(const char *path, const void *data, size_t size, Error *error);

// Whether file_write could succeed, without changing the path.
bool file_check_writable(const char *path, Error *error);

// A descriptor, a pipe or a device: what was written there cannot be replaced.
bool file_is_stream(const char *path);
bool file_is_descriptor(const char *path, int descriptor); // or what that is redirected to

// Whether to write to both would lose what went to one of them. Either may be null.
bool files_collide(const char *path, const char *other);

void file_make_folder(const char *path); // a failure shows when its files are written

// The length of the path without its .xz or .gz.
size_t file_plain_length(const char *path);
