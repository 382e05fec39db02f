/* The host port of 2x4 broadcast, 16-bit words. Written by Meshwright. */
#ifndef MESHWRIGHT_H
#define MESHWRIGHT_H

/* This machine. */
#define MESHWRIGHT_IDENTITY 0x4d575254u
#define MESHWRIGHT_VERSION 0x1u
#define MESHWRIGHT_HARDWARE_HASH 0x8a5916f9u
#define MESHWRIGHT_ROWS 2u
#define MESHWRIGHT_COLS 4u
#define MESHWRIGHT_WORD_BITS 16u
#define MESHWRIGHT_REGISTERS 256u
#define MESHWRIGHT_PROGRAM_WORDS 4096u

/* Byte addresses of the 32-bit registers. */
#define MESHWRIGHT_REG_IDENTITY 0x00u /* 0x4d575254, which spells MWRT. */
#define MESHWRIGHT_REG_VERSION 0x04u /* The version of this map and of the instruction set: 1. */
#define MESHWRIGHT_REG_HARDWARE_HASH 0x08u /* A checksum of the next six registers' meaning. */
#define MESHWRIGHT_REG_NETWORK 0x0cu /* From 0: mesh, broadcast, reconfigurable, hypercube, tree, pyramid, mesh-of-trees, pram. */
#define MESHWRIGHT_REG_ROWS 0x10u /* Rows of PEs. */
#define MESHWRIGHT_REG_COLS 0x14u /* Columns of PEs. */
#define MESHWRIGHT_REG_WORD_BITS 0x18u /* Bits in a PE register. */
#define MESHWRIGHT_REG_REGISTERS 0x1cu /* Registers in each PE. */
#define MESHWRIGHT_REG_PROGRAM_WORDS 0x20u /* Instructions that the program memory holds. */
#define MESHWRIGHT_REG_COMMAND 0x24u /* Takes a command. */
#define MESHWRIGHT_REG_STATUS 0x28u /* The status bits. */
#define MESHWRIGHT_REG_TRAP_CODE 0x2cu /* The code of the trap that ended the last run, else 0. */
#define MESHWRIGHT_REG_CYCLES_LOW 0x30u /* The cycles of the last run, or of this one so far: bits 0 to 31. */
#define MESHWRIGHT_REG_CYCLES_HIGH 0x34u /* Bits 32 to 63 of them. */
#define MESHWRIGHT_REG_IRQ_ENABLE 0x38u /* Bit 0 lets the interrupt out. */
#define MESHWRIGHT_REG_IRQ_PENDING 0x3cu /* Bit 0 is set by a halt or a trap. Writing 1, or START, clears it. */
#define MESHWRIGHT_REG_PROGRAM_ADDRESS 0x40u /* Where the next instruction is stored. */
#define MESHWRIGHT_REG_PROGRAM_LOW 0x44u /* Bits 0 to 31 of the next instruction. */
#define MESHWRIGHT_REG_PROGRAM_HIGH 0x48u /* Bits 32 to 63. Stores the instruction and adds 1 to PROGRAM_ADDRESS. */
#define MESHWRIGHT_REG_FIRST_REGISTER 0x4cu /* The first PE register of the next transfer. */
#define MESHWRIGHT_REG_REGISTER_COUNT 0x50u /* How many PE registers it moves. */
#define MESHWRIGHT_REG_STOP_ADDRESS 0x54u /* The address of the halt or trap that ended the last run, else 0. */

/* Commands. */
#define MESHWRIGHT_COMMAND_START 0x01u /* Runs the program from address 0. */
#define MESHWRIGHT_COMMAND_ABORT 0x02u /* Ends the run or the transfer, if there is one. */
#define MESHWRIGHT_COMMAND_LOAD 0x03u /* Fills the range of PE registers from s_axis. */
#define MESHWRIGHT_COMMAND_UNLOAD 0x04u /* Sends the range of PE registers to m_axis. */

/* Status bits. */
#define MESHWRIGHT_STATUS_BUSY 0x01u /* A run or a transfer is under way. */
#define MESHWRIGHT_STATUS_RUNNING 0x02u /* It is a run. */
#define MESHWRIGHT_STATUS_HALTED 0x04u /* The last run ended with halt. */
#define MESHWRIGHT_STATUS_TRAPPED 0x08u /* The last run ended with a trap. */
#define MESHWRIGHT_STATUS_ILLEGAL 0x10u /* That trap was an opcode that the machine lacks. */
#define MESHWRIGHT_STATUS_ABORTED 0x20u /* The last run was ended by ABORT. */
#define MESHWRIGHT_STATUS_FRAMING 0x40u /* In the last LOAD, tlast was not on the last word alone. */

#endif
