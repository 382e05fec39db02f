; Running sums over a 4x4 mesh in row-major order: along each row, then over the totals of the rows above.
.machine rows=4, cols=4, network=mesh
.input  value, r0, i24
.output sum,   r1, i28

.phase "rows"
        mov   r1, r0
        smov  s0, 1             ; how far away the next partial sum is
        smov  s1, 2             ; steps left: log2 of the side
across: get.w r2, r1, s0        ; past the edge this reads 0
        add   r1, r1, r2
        sshl  s0, s0, 1
        loop  s1, across

.phase "totals"
        col   r2, 0
        eq    r2, r2, 3         ; sets the flag in the last column, which has the row's total
        sel   r3, r1, 0
        get.e r2, r3, 1
        add   r3, r3, r2
        get.e r2, r3, 2
        add   r3, r3, r2        ; now the whole row has it

.phase "columns"
        get.n r3, r3, 1         ; the total of the row above
        smov  s0, 1
        smov  s1, 2
down:   get.n r2, r3, s0
        add   r3, r3, r2
        sshl  s0, s0, 1
        loop  s1, down
        add   r1, r1, r3
        halt
