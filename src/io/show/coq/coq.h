// A strategy as a Coq file, whose theorem is proved by the checker in formal/.
#pragma once

#include "core/error.h"

#include <stdio.h>

// `text` is a result or a tree of bohm/binstretch. Only its form is checked, so that a flaw is for
// Coq to find. Nothing of it is copied but numbers. Messages name the file.
bool coq_export(FILE *out, const char *name, const char *text, Error *error);
