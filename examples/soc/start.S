/* The reset vector. Memory that the image leaves out starts at 0 in this system, so nothing clears it. */
    .section .start, "ax"
    .globl _start
_start:
    li sp, 0x100000
    call main
    li t0, 0x90000004
    sw a0, 0(t0)
1:  j 1b
