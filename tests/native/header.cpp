// The header as C++, with its complex numbers.

extern "C" {
#include <wigner.h>
}

int main() {
    std::complex<double> d;
    return wigner_big_d(2, 2, 2, 0.3, 0.0, 0.7, &d) != WIGNER_OK || std::abs(d - std::polar(1.0, -1.0)) > 1e-15;
}
