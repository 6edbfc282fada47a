#include "io/joblist/decimal_marks.h"

#include <string.h>

static const char digits[] = "0123456789";

// The length of a leading 1,234 or 12,345,678 with this mark; 0 if there is none.
static size_t grouped_length(const char *text, char mark) {
    size_t lead = strspn(text, digits), length = lead;
    while (text[length] == mark && strspn(text + length + 1, digits) == 3)
        length += 4;
    return lead >= 1 && lead <= 3 && text[0] != '0' && length > lead ? length : 0;
}

// Whether all of the text is a number with this mark between thousands.
static bool is_grouped(const char *text, char mark) {
    size_t length = grouped_length(text, mark);
    if (length && text[length] == (mark == ',' ? '.' : ','))
        length += 1 + strspn(text + length + 1, digits);
    return length && !text[length];
}

static bool has_one_decimal(const char *text, char mark) {
    const char *at = text + strspn(text, digits);
    return at[0] == mark && strspn(at + 1, digits) && !strpbrk(at + 1, ".,/");
}

bool marks_may_be_one_number(const char *word) {
    bool has_both = strchr(word, ',') && strchr(word, '.');
    return (word[0] != ',' && has_one_decimal(word, ',')) ||
           (has_both && (is_grouped(word, ',') || is_grouped(word, '.')));
}

bool marks_is_digit_group(const char *word) {
    return word[0] == '0' && strspn(word, digits) == 3;
}

void marks_observe(Marks *marks, const char *cell) {
    bool by_commas = is_grouped(cell, ','), by_points = is_grouped(cell, '.');
    bool decimal_comma = has_one_decimal(cell, ','), decimal_point = has_one_decimal(cell, '.');
    marks->has_comma |= strchr(cell, ',') != NULL;
    marks->comma_is_decimal |=
        (decimal_comma && !by_commas) || (by_points && !decimal_point && strchr(cell, ','));
    marks->point_is_decimal |= (decimal_point && !by_points) || (by_commas && !decimal_comma);
}

void marks_settle(Marks *marks, char separator) {
    marks->comma_is_decimal |= separator == ';' && !marks->point_is_decimal;
}

bool marks_resolve(const Marks *marks, char *cell, Error *error) {
    if (!marks->has_comma || !strpbrk(cell, ".,"))
        return true;
    char group = marks->comma_is_decimal ? '.' : ',';
    bool settled = marks->comma_is_decimal != marks->point_is_decimal;
    bool only_decimal = has_one_decimal(cell, '.') && !is_grouped(cell, '.');
    if (!settled && !only_decimal && (is_grouped(cell, ',') || is_grouped(cell, '.')))
        return FAIL(error,
                    "'%.40s' is ambiguous: the mark may set off decimals or thousands. Save the "
                    "numbers with a decimal point and no other mark",
                    cell);
    bool grouped = settled && is_grouped(cell, group);
    if (!grouped && !has_one_decimal(cell, ','))
        return true;
    char *out = cell;
    for (const char *in = cell; *in; in++)
        if (!grouped || *in != group)
            *out++ = (char)(*in == ',' ? '.' : *in);
    *out = '\0';
    return true;
}
