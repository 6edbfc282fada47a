// Each test runs in a process of its own, inside an empty folder.
#pragma once

void scratch_enter(void);
void scratch_leave(void);
void scratch_write(const char *path, const char *text);
