.machine network=reconfigurable, rows=4, cols=4, word_bits=32, registers=16, program_words=32, fold=1
.layout shuffled
.note coord_bits, "13"
.note problem, "sort"
.input present, r0, u1
.input x, r1, i13
.input y, r2, i13
.output id, r0, u4

.phase ""
    index r3, 0

.phase "sort"
    eq r0, r0, 0
    sub r2, r2, -4096
    sub r1, r1, -4096
    shl r2, r2, 4
    shl r1, r1, 17
    or r2, r3, r2
    smov s0, 1
    or r1, r2, r1
    shl r2, r0, 30
    or r0, r1, r2
    and r1, r3, 15
L12:
    smov s1, 1
    sshl s1, s1, s0
    test r2, r1, s1
    ssub s1, s0, 1
L16:
    xchg r3, r0, s1
    side r4, s1
    ltu r5, r3, r0
    ne r4, r4, r2
    ssub s1, s1, 1
    ne r4, r5, r4
    sel r0, r3, r0
    smov s2, 0
    bge s1, s2, L16
    sadd s0, s0, 1
    smov s2, 5
    blt s0, s2, L12
    and r3, r0, 15

.phase ""
    mov r0, r3
    halt
