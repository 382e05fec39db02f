// A VexRiscv core with a memory that answers in the cycle in which it is asked. It runs the binary that is named, and
// prints the cycles between the program's START and STOP, and then each word that the program prints.
#include <array>
#include <cstdint>
#include <fstream>
#include <iostream>

#include "VVexRiscv.h"

namespace {

// Wishbone addresses count words.
constexpr uint32_t PORT = 0x80000000 / 4;
enum : uint32_t { START = PORT, STOP, PRINT, EXIT };
constexpr uint64_t RESET_CYCLES = 16, MOST_CYCLES = 100'000'000;

std::array<uint32_t, 0x100000 / 4> memory;

uint32_t& word_at(uint32_t address) { return memory[address % memory.size()]; }

void store(uint32_t address, uint32_t data, uint32_t lanes) {
    for (uint32_t mask = 0xff; lanes != 0; lanes >>= 1, mask <<= 8)
        if (lanes & 1) word_at(address) ^= (word_at(address) ^ data) & mask;
}

}  // namespace

int main(int count, char** arguments) {
    std::ifstream binary(count == 2 ? arguments[1] : "", std::ios::binary);
    if (binary.read(reinterpret_cast<char*>(memory.data()), sizeof memory).gcount() == 0) {
        std::cerr << "give a program as a flat binary\n";
        return 2;
    }
    VVexRiscv core;
    uint64_t started = 0;
    for (uint64_t cycle = 0; cycle < MOST_CYCLES; cycle++) {
        core.reset = cycle < RESET_CYCLES;
        core.clk = 0;
        core.eval();

        const uint32_t address = core.dBusWishbone_ADR, data = core.dBusWishbone_DAT_MOSI;
        core.iBusWishbone_ACK = core.iBusWishbone_CYC & core.iBusWishbone_STB;
        core.dBusWishbone_ACK = core.dBusWishbone_CYC & core.dBusWishbone_STB;
        core.iBusWishbone_DAT_MISO = word_at(core.iBusWishbone_ADR);
        core.dBusWishbone_DAT_MISO = word_at(address);
        if (!core.reset && core.dBusWishbone_ACK && core.dBusWishbone_WE) {
            switch (address) {
            case START: started = cycle; break;
            case STOP: std::cout << cycle - started << '\n'; break;
            case PRINT: std::cout << data << '\n'; break;
            case EXIT: return 0;
            default: store(address, data, core.dBusWishbone_SEL);
            }
        }
        core.eval();
        core.clk = 1;
        core.eval();
    }
    std::cerr << "the program did not end\n";
    return 1;
}
