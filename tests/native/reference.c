// Holds the C library to the error budget of docs/precision.md, on the files of reference values.

#include <stdlib.h>

#include "check.h"

static int twice(const char *text) {
    return (int)lround(strchr(text, '/') ? atof(text) : 2 * atof(text));
}

int main(int count, char **files) {
    for (int file = 1; file < count; file++) {
        char line[400], texts[3][32];
        double theta, exact, d, by_plan;
        FILE *table = fopen(files[file], "r");
        CHECK(table && fgets(line, sizeof line, table));
        while (table && fgets(line, sizeof line, table)) {
            CHECK(sscanf(line, "%31[^,],%31[^,],%31[^,],%lf,%lf", texts[0], texts[1], texts[2], &theta, &exact) == 5);
            int j = twice(texts[0]), m = twice(texts[1]), k = twice(texts[2]);
            double allowed = 0x1p-52 * fmax(10, 2.5 * sqrt(j / 2.0));
            if (pow(m - k * cos(theta), 2) > (pow(j + 2, 2) - pow(k, 2)) * pow(sin(theta), 2) + 2) {
                allowed = fmin(allowed, 0x1p-52 * (2 * j + 40) * fmax(fabs(exact), 1e-280));
            }
            OK(wigner_small_d(j, m, k, theta, &d));
            OK(wigner_small_d_values(j, m, k, &theta, 1, &by_plan, 1, NULL));
            record(fabs(d - exact) <= allowed && fabs(by_plan - exact) <= allowed, line, __LINE__);
        }
        if (table) fclose(table);
    }
    CHECK(passed > 2000);
    return summary("c-reference");
}
