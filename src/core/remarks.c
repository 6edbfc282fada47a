#include "core/remarks.h"

void remarks_init(Remarks *remarks) {
    *remarks = (Remarks){0};
    for (int name = 0; name < FIGURE_COUNT; name++)
        ratio_init(&remarks->figure[name].number);
}

void remarks_clear(Remarks *remarks) {
    for (int name = 0; name < FIGURE_COUNT; name++)
        ratio_clear(&remarks->figure[name].number);
}
