/* Loops over doubled spins, for coupling_from_c.py. Each calls one function of a library for each symbol. */

#define SIX(x) x[0], x[1], x[2], x[3], x[4], x[5]
#define NINE(x) SIX(x), x[6], x[7], x[8]

typedef double theirs_6(int, int, int, int, int, int);
typedef double theirs_9(int, int, int, int, int, int, int, int, int);
typedef int ours_6(int, int, int, int, int, int, double *);
typedef int ours_9(int, int, int, int, int, int, int, int, int, double *);

void loop_theirs_6(theirs_6 *symbol, const int (*twice)[6], int count, double *out) {
    for (int i = 0; i < count; i++) out[i] = symbol(SIX(twice[i]));
}

void loop_theirs_9(theirs_9 *symbol, const int (*twice)[9], int count, double *out) {
    for (int i = 0; i < count; i++) out[i] = symbol(NINE(twice[i]));
}

void loop_ours_6(ours_6 *symbol, const int (*twice)[6], int count, double *out) {
    for (int i = 0; i < count; i++) symbol(SIX(twice[i]), &out[i]);
}

void loop_ours_9(ours_9 *symbol, const int (*twice)[9], int count, double *out) {
    for (int i = 0; i < count; i++) symbol(NINE(twice[i]), &out[i]);
}
