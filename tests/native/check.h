// Counting checks, for the C tests.

#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <wigner.h>

static int passed, failed;

static void record(int good, const char *what, int line) {
    *(good ? &passed : &failed) += 1;
    if (!good) printf("line %d: %s [%s]\n", line, what, wigner_last_error());
}

#define CHECK(condition) record(condition, #condition, __LINE__)
#define OK(call) CHECK((call) == WIGNER_OK)
#define NEAR(a, b, tolerance) CHECK(cabs((double _Complex)((a) - (b))) <= (tolerance))
#define CLOSE(a, b) NEAR(a, b, 1e-14)
#define REFUSED(call, code, words) CHECK((call) == WIGNER_ERROR_##code && strstr(wigner_last_error(), words))

static int summary(const char *name) {
    printf("%s: %d passed, %d failed\n", name, passed, failed);
    return failed != 0;
}
