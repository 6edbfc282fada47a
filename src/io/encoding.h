// Text as editors and spreadsheets save it.
#pragma once

#include "core/bytes.h"
#include "core/error.h"

// From UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends, to UTF-8 with LF and no
// byte-order mark, no Markdown fence around it, and plain spaces in its indents. Null if the bytes
// are not text. The caller frees it.
char *encoding_decode(const Bytes *content, Error *error);
