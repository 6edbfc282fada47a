// Headings, paragraphs and tables, for a terminal or for LaTeX. All text is as in words.h.
#pragma once

#include "io/view/words.h"

typedef struct {
    FILE *out;
    bool latex;   // a piece for \input, which needs no package
    int columns;  // of the terminal
    bool is_open; // a heading waits for what comes under it
} Document;

void document_title(Document *document, const char *text);
void document_heading(Document *document, const char *text);
void document_paragraph(Document *document, const char *text);

enum { MOST_TABLE_COLUMNS = 6 };

// The cells row by row, the first row holding the titles. A column with no title is for labels.
// One with nothing under its title is left out.
void document_table(Document *document, const Words *cells, size_t rows, size_t columns);
