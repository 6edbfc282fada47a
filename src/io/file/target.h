// Where an output's name leads, once its links are followed.
#pragma once

#include <stdbool.h>
#include <sys/stat.h>

typedef enum {
    TARGET_FILE,       // a regular file, or none yet; or a folder, which cannot be written
    TARGET_DESCRIPTOR, // one that this process was given, whatever it is open on
    TARGET_STREAM,     // a named pipe, a device, or another process's descriptor
} TargetKind;

typedef struct {
    TargetKind kind;
    int descriptor;
    char *path, *folder;
    bool exists;
    struct stat status;
} Target;

Target target_find(const char *name);
void target_clear(Target *target); // keeps errno

// These two are for a descriptor or a stream, and fail with errno.
bool target_accepts(const Target *target);
int target_open(const Target *target); // a descriptor to write to and close
