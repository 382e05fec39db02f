; Version 1 of the assembly language: every directive, every instruction, and every way to write an operand.
.machine network=reconfigurable, rows=2, cols=4, word_bits=16, registers=64, program_words=128, fold=2
.layout shuffled
.note purpose, "a \"sample\"; with, signs"
.input  point.x, r0, i20
.output count,   r4, u7

.phase "operands"
start:  mov r1, -2          ; a comment
        mov r2, 0xBE_EF     # another
        MOV R3, 0b101       // and a third
one: two:
        mov r63, s31

.phase "table/all"
        trap 3
        halt
        nop
        jump two
        call s1, two
        ret s2
        loop s1, two
        beq s1, s2, two
        bne s1, s2, two
        blt s1, s2, two
        bge s1, s2, two
        bany two
        bnone two
        bank 3
        next 1, two
        smov s1, 3
        sadd s1, s2, 3
        ssub s1, s2, 3
        sand s1, s2, 3
        sor s1, s2, 3
        sxor s1, s2, 3
        sshl s1, s2, 3
        sshr s1, s2, 3
        add r1, r2, r3
        adc r1, r2, r3
        sub r1, r2, r3
        sbc r1, r2, r3
        and r1, r2, r3
        or r1, r2, r3
        xor r1, r2, r3
        mov r1, r3
        mul r1, r2, r3
        mulhu r1, r2, r3
        mulhs r1, r2, r3
        mulhsu r1, r2, r3
        shl r1, r2, 3
        shr r1, r2, 3
        sar r1, r2, 3
        sel r1, r2, r3
        lt r1, r2, r3
        ltu r1, r2, r3
        ge r1, r2, r3
        geu r1, r2, r3
        ltc r1, r2, r3
        ltuc r1, r2, r3
        gec r1, r2, r3
        geuc r1, r2, r3
        eq r1, r2, r3
        ne r1, r2, r3
        test r1, r2, r3
        side r1, 3
        row r1, 3
        col r1, 3
        index r1, 3
        peek r1, r2, 3
        mask r2
        unmask
        get.n r1, r2, 3
        get.s r1, r2, 3
        get.w r1, r2, 3
        get.e r1, r2, 3
        xchg r1, r2, 3
        bus.row r1, r2
        bus.col r1, r2
        or.row r1, r2
        or.col r1, r2
        switch r3
        halt
