// Joins the Verilated board to a pseudo-terminal, prints the terminal's path, and runs until standard input ends.
// Usage: board CYCLES_A_BIT [iN | oN]..., where iN damages the Nth byte into the board and oN the Nth out of it.
#include <fcntl.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <deque>
#include <set>

#include "Vmeshwright_board.h"
#include "verilated.h"

int main(int argc, char** argv) {
    const int bit_cycles = std::atoi(argv[1]);
    std::set<long> damaged_in, damaged_out;
    for (int i = 2; i < argc; i++) (argv[i][0] == 'i' ? damaged_in : damaged_out).insert(std::atol(argv[i] + 1));

    const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    if (terminal < 0 || grantpt(terminal) || unlockpt(terminal)) return 1;
    // Held open, so that the terminal outlives each of its users.
    const int far_end = open(ptsname(terminal), O_RDWR | O_NOCTTY);
    termios settings;
    tcgetattr(far_end, &settings);
    cfmakeraw(&settings);
    tcsetattr(far_end, TCSANOW, &settings);
    std::printf("%s\n", ptsname(terminal));
    std::fflush(stdout);

    // Every register and memory starts as noise.
    Verilated::randReset(2);
    Verilated::randSeed(1);
    Vmeshwright_board board;
    std::deque<bool> levels(100, true);
    long bytes_in = 0, bytes_out = 0;
    int phase = 0, heard_for = -1;
    unsigned heard = 0;
    for (long quiet = 0;;) {
        // After long silence on both lines it only ticks over, to leave the cores to the other tests.
        pollfd waiting[] = {{terminal, POLLIN, 0}, {STDIN_FILENO, POLLIN, 0}};
        poll(waiting, 2, quiet > 100000 ? 20 : 0);
        if (waiting[1].revents) return 0;
        unsigned char bytes[256];
        const long count = read(terminal, bytes, sizeof bytes);
        for (long i = 0; i < count; i++) {
            const unsigned framed = (bytes[i] ^ (damaged_in.count(++bytes_in) ? 0x10 : 0)) << 1 | 0x200;
            for (int bit = 0; bit < 10; bit++) levels.push_back(framed >> bit & 1);
        }
        for (int cycle = 0; cycle < 2000; cycle++, quiet++) {
            if (phase++ % bit_cycles == 0) {
                phase = 1;
                board.uart_rx = levels.empty() || levels.front();
                if (!levels.empty()) levels.pop_front();
            }
            for (int level = 0; level < 2; level++) {
                board.oscillator = level;
                board.eval();
            }
            if (!board.uart_rx || !board.uart_tx) quiet = 0;
            if (heard_for < 0 && board.uart_tx) continue;
            if (++heard_for % bit_cycles == bit_cycles / 2) heard = heard >> 1 | board.uart_tx << 9;
            if (heard_for == 9 * bit_cycles + bit_cycles / 2) {
                const unsigned char byte = heard >> 1 ^ (damaged_out.count(++bytes_out) ? 0x10 : 0);
                if (write(terminal, &byte, 1) != 1) return 1;
                heard_for = -1;
            }
        }
    }
}
