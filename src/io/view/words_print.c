#include "io/view/words.h"

#include <string.h>

Words words_plain(const char *text) {
    Scanner scanner = {.rest = text};
    Words plain = {""};
    static const char *const marks[] = {[MARK_MATHS] = "",
                                        [MARK_SUB] = "[",
                                        [MARK_SUPER] = "^",
                                        [MARK_ROOT] = "√",
                                        [MARK_CLOSE] = ""};
    for (Mark mark; (mark = words_scan(&scanner));)
        words_add(&plain, "%s",
                  mark == MARK_LETTER                                ? scanner.letter
                  : mark == MARK_CLOSE && scanner.opened == MARK_SUB ? "]"
                                                                     : marks[mark]);
    return plain;
}

void print_as_xml(FILE *out, const char *plain) {
    for (; *plain; plain++) {
        if (strchr("<>&\"'", *plain))
            fprintf(out, "&#%d;", *plain);
        else
            fputc((unsigned char)*plain < ' ' ? ' ' : *plain, out);
    }
}

static bool is_latin(char letter) {
    return (letter | 32) >= 'a' && (letter | 32) <= 'z';
}

void words_print_svg(FILE *out, const char *text) {
    Scanner scanner = {.rest = text};
    for (Mark mark; (mark = words_scan(&scanner));) {
        const char *letter = scanner.letter;
        if (mark == MARK_SUB || mark == MARK_SUPER)
            fprintf(out, "<tspan font-size=\"75%%\" baseline-shift=\"%s\">",
                    mark == MARK_SUB ? "-20%" : "35%");
        else if (mark == MARK_CLOSE && scanner.opened != MARK_ROOT)
            fputs("</tspan>", out);
        else if (mark == MARK_LETTER && scanner.in_maths &&
                 (letter[1] ? strstr("εαβφ", letter) != NULL : is_latin(*letter)))
            fprintf(out, "<tspan font-style=\"italic\">%s</tspan>", letter);
        else if (mark == MARK_LETTER || mark == MARK_ROOT)
            print_as_xml(out, mark == MARK_ROOT ? "√" : letter);
    }
}

// Null unless LaTeX sets it in maths.
static const char *tex_symbol(const char *letter) {
    static const char *const symbols[][2] = {{"ε", "\\varepsilon "},
                                             {"α", "\\alpha "},
                                             {"β", "\\beta "},
                                             {"φ", "\\varphi "},
                                             {"ℓ", "\\ell "},
                                             {"−", "-"},
                                             {"×", "\\times "},
                                             {"·", "\\cdot "},
                                             {"≤", "\\le "},
                                             {"≥", "\\ge "},
                                             {"…", "\\dots "},
                                             {"→", "\\to "},
                                             {"<", "<"},
                                             {">", ">"},
                                             {"|", "|"},
                                             {"~", "\\sim "},
                                             {"∞", "\\infty "},
                                             {"\\", "\\backslash "},
                                             {0}};
    for (size_t i = 0; symbols[i][0]; i++)
        if (!strcmp(letter, symbols[i][0]))
            return symbols[i][1];
    return NULL;
}

// Other characters become '?', since the document may have no glyph for them.
static void print_tex_letter(FILE *out, const char *letter) {
    static const char accented[] = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ";
    if (tex_symbol(letter))
        fprintf(out, "$%s$", tex_symbol(letter));
    else if (!strcmp(letter, "–"))
        fputs("--", out);
    else if (letter[1])
        fputs(strstr(accented, letter) ? letter : "?", out);
    else if (strchr("#$%&_{}", *letter))
        fprintf(out, "\\%c", *letter);
    else if (strchr("^\"`", *letter))
        fprintf(out, "\\texttt{\\char%d}", *letter);
    else
        fprintf(out, "%c%s", *letter, strchr("-'", *letter) ? "{}" : ""); // no ligature
}

static void print_tex_maths(FILE *out, Scanner *scanner) {
    const char *letter = scanner->letter;
    int more = 0;
    while (is_latin(*letter) && is_latin(scanner->rest[more]))
        more++;
    if (more)
        fprintf(out, "\\mathrm{%s%.*s}", letter, more, scanner->rest);
    else
        fputs(tex_symbol(letter) ? tex_symbol(letter) : letter, out);
    scanner->rest += more;
}

void words_print_tex(FILE *out, const char *text) {
    enum { LONGEST_WORD = 16 }; // past this a line may break anywhere, as within a file's name
    static const char *const marks[] = {[MARK_MATHS] = "$",
                                        [MARK_SUB] = "_{",
                                        [MARK_SUPER] = "^{",
                                        [MARK_ROOT] = "\\sqrt{",
                                        [MARK_CLOSE] = "}"};
    Scanner scanner = {.rest = text};
    int word = 0;
    for (Mark mark; (mark = words_scan(&scanner));) {
        word = mark != MARK_LETTER || scanner.in_maths || *scanner.letter == ' ' ? 0 : word + 1;
        fputs(word > LONGEST_WORD ? "\\allowbreak{}" : "", out);
        if (mark != MARK_LETTER)
            fputs(marks[mark], out);
        else if (scanner.in_maths)
            print_tex_maths(out, &scanner);
        else
            print_tex_letter(out, scanner.letter);
    }
}
