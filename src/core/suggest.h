// "Did you mean": the closest of some names to a mistyped one.
#pragma once

#include <stddef.h>

// Start from {.typed = text} and offer every name. `closest` stays null if none is close.
typedef struct {
    const char *typed, *closest;
    size_t distance;
    char text[128];
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *name);

// " Did you mean 'list'?" or "", kept in the suggestion.
const char *suggestion_text(Suggestion *suggestion);
