// INI files, entry by entry.
#pragma once

#include "core/error.h"

typedef struct {
    const char *section, *key;
    const char *value; // null after a key alone
    const char *place; // FILE:LINE
} ConfigEntry;

// A failure stops the reading, and its message gets the place in front.
typedef bool ConfigHandler(void *context, const ConfigEntry *entry, Error *error);

bool config_read(const char *path, ConfigHandler *handler, void *context, Error *error);
bool config_parse(const char *name, const char *text, ConfigHandler *handler, void *context,
                  Error *error);
