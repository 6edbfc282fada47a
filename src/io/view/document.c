#include "io/view/document.h"

#include "core/memory.h"

#include <string.h>

enum { WIDEST_PAGE = 100, GUTTER = 2 };
enum { LATEX_COLUMNS = 80 }; // characters of a table's font in a line of an article

static double page_width(const Document *document) {
    return document->latex ? LATEX_COLUMNS : MAX(40, MIN(document->columns, WIDEST_PAGE));
}

static void print_folded(const Document *document, const char *text) {
    while (*text)
        fprintf(document->out, "%s\n",
                words_plain(words_take_line(&text, page_width(document), 0).text).text);
}

static void print_tex(const Document *document, const char *before, const char *text,
                      const char *after) {
    fputs(before, document->out);
    words_print_tex(document->out, text);
    fputs(after, document->out);
}

// A blank line, unless a heading comes just before.
static void start_block(Document *document) {
    if (!document->is_open)
        fputs(document->latex ? "\\smallskip\n" : "\n", document->out);
    document->is_open = false;
}

void document_title(Document *document, const char *text) {
    if (document->latex)
        print_tex(document,
                  "% For \\input. It needs no package.\n{\\raggedright\\bfseries\\boldmath ", text,
                  "\\par}\\nopagebreak\\smallskip\n");
    else
        print_folded(document, text);
    document->is_open = true;
}

void document_heading(Document *document, const char *text) {
    if (document->latex)
        print_tex(document, "\n\\medskip\\noindent\\textbf{", text, "}\\par\\nopagebreak\n");
    else
        fprintf(document->out, "\n%s\n", words_plain(text).text);
    document->is_open = true;
}

void document_paragraph(Document *document, const char *text) {
    start_block(document);
    if (document->latex)
        print_tex(document, "{\\raggedright ", text, "\\par}\n");
    else
        print_folded(document, text);
}

typedef struct {
    const Words *cells;
    size_t rows, columns;
    double width[MOST_TABLE_COLUMNS]; // 0 for a column that is left out
    double word[MOST_TABLE_COLUMNS];  // the longest; LaTeX can also break maths
} Table;

static double longest_word(const char *text) {
    Words plain = words_plain(text);
    size_t longest = 0, length = 0;
    for (const char *at = plain.text; *at; at++) {
        // Maths breaks after an operator, and not before it.
        bool breaks = *at == ' ' && at[1] != '+' && strncmp(at + 1, "−", strlen("−")) != 0 &&
                      strncmp(at + 1, "×", strlen("×")) != 0;
        length = breaks ? 0 : length + ((*at & 0xc0) != 0x80);
        longest = MAX(longest, length);
    }
    return MAX((double)longest, 1.5); // a capital alone is that wide
}

// The widest column gives way, down to what it cannot fold.
static void fit_columns(Table *table, double room) {
    double least[MOST_TABLE_COLUMNS] = {0}, total = -GUTTER;
    for (size_t column = 0; column < table->columns; column++) {
        double *width = &table->width[column];
        for (size_t row = table->rows; row-- > 0 && (row || *width > 0);) {
            const char *text = table->cells[row * table->columns + column].text;
            *width = MAX(*width, words_width(text, 0));
            table->word[column] = MAX(table->word[column], longest_word(text));
            while (*text)
                least[column] =
                    MAX(least[column], words_width(words_take_line(&text, 12, 0).text, 0));
        }
        total += *width > 0 ? *width + GUTTER : 0;
    }
    for (int excess = (int)(total - room); excess > 0; excess--) {
        double *widest = NULL;
        for (size_t column = 0; column < table->columns; column++)
            if (table->width[column] > least[column] && (!widest || table->width[column] > *widest))
                widest = &table->width[column];
        if (widest)
            --*widest;
    }
}

static void print_plain_row(FILE *out, const Table *table, size_t row) {
    const char *rest[MOST_TABLE_COLUMNS];
    for (size_t column = 0; column < table->columns; column++)
        rest[column] = table->cells[row * table->columns + column].text;
    for (bool more = true; more; fputc('\n', out)) {
        int owed = 0; // spaces, which are printed only if text follows
        more = false;
        for (size_t column = 0; column < table->columns; column++) {
            if (table->width[column] == 0)
                continue;
            Words line = words_take_line(&rest[column], table->width[column], 0);
            if (*line.text)
                fprintf(out, "%*s%s", owed, "", words_plain(line.text).text);
            owed = (*line.text ? 0 : owed) + GUTTER +
                   (int)(table->width[column] - words_width(line.text, 0));
            more |= *rest[column] != '\0';
        }
    }
}

// Each row is a line of boxes, so that a page may break between rows without any package. Each box
// has room for its longest word, and a share of what the line has to spare, however wide it is.
static void print_tex_row(const Document *document, const Table *table, size_t row) {
    static const double ems_a_letter = 0.56;
    double fixed = -GUTTER, wanted = 0;
    for (size_t column = 0; column < table->columns; column++) {
        fixed += table->width[column] > 0 ? table->word[column] + GUTTER : 0;
        wanted += table->width[column] > 0 ? table->width[column] - table->word[column] + 1 : 0;
    }
    wanted = MAX(wanted, 0.7 * (LATEX_COLUMNS - fixed));
    fputs("\\noindent", document->out);
    for (size_t column = 0, shown = 0; column < table->columns; column++) {
        if (table->width[column] == 0)
            continue;
        if (shown++)
            fprintf(document->out, "\\hspace{%.2fem}%%\n  ", GUTTER * ems_a_letter);
        fprintf(document->out,
                "\\parbox[t]{\\dimexpr%.2fem+%.3f\\dimexpr\\linewidth-%.2fem\\relax\\relax}{"
                "\\raggedright%s\\strut ",
                table->word[column] * ems_a_letter,
                (table->width[column] - table->word[column] + 1) / wanted - 0.001,
                fixed * ems_a_letter + 0.1, row ? "" : "\\itshape");
        print_tex(document, "", table->cells[row * table->columns + column].text, "\\strut}");
    }
    fputs(row ? "\\par\\vskip1.5pt\n" : "\\par\\nobreak\\vskip1pt\\hrule\\nobreak\\vskip2pt\n",
          document->out);
}

void document_table(Document *document, const Words *cells, size_t rows, size_t columns) {
    Table table = {cells, rows, columns, {0}, {0}};
    if (rows < 2)
        return;
    fit_columns(&table, page_width(document));
    start_block(document);
    if (document->latex)
        fputs("{\\footnotesize\\parskip=0pt\\vskip3pt\\hrule\\nobreak\\vskip2pt\n", document->out);
    for (size_t row = 0; row < rows; row++) {
        if (document->latex)
            print_tex_row(document, &table, row);
        else
            print_plain_row(document->out, &table, row);
    }
    if (document->latex)
        fputs("\\nobreak\\hrule\\vskip3pt}\n", document->out);
}
