// Whole files in and out. Messages name the path.
#pragma once

#include "core/bytes.h"
#include "core/error.h"

// "standard input" for "-", else the path.
const char *file_name(const char *path);

// "-" is standard input.
bool file_read(const char *path, Bytes *content, Error *error);

// The file as UTF-8 with LF line ends, whatever it was saved as; null on failure. The caller frees.
char *file_read_text(const char *path, Error *error);

// Writes a temporary file, syncs it and renames it, so that the path never holds half a file.
// "-" is standard output; a device or a pipe is written in place.
bool file_write(const char *path, const void *data, size_t size, Error *error);

// Whether file_write could succeed, without changing the path.
bool file_check_writable(const char *path, Error *error);
