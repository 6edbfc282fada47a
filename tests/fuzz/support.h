// What the libFuzzer targets share.
#pragma once

#include "cli/command.h"
#include "cli/options/parse.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);

// The bytes decoded as a file's would be; null if they are not text. The caller frees it.
char *fuzz_text(const uint8_t *data, size_t size);

// The path of a file in memory that holds the bytes until the next call.
const char *fuzz_file(const uint8_t *data, size_t size);

// Runs a command line that ends with null, and aborts if a refusal comes with no message.
Status fuzz_command(const char *const *words);
