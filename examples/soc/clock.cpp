// Clocks the system until its firmware ends.
#include <cstdio>

#include "Vsoc.h"

int main() {
    Vsoc soc;
    for (long cycle = 0; cycle < 500000000; cycle++) {
        soc.rst = cycle < 8;
        soc.clk = 0;
        soc.eval();
        soc.clk = 1;
        soc.eval();
        if (soc.done) return soc.status;
    }
    std::fputs("the firmware never ended\n", stderr);
    return 1;
}
