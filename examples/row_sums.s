; Running sums along each row of a 4x4 mesh, by doubling the reach of each step.
.machine rows=4, cols=4, network=mesh
.input  value, r0, i32
.output sum,   r1, i32

        mov   r1, r0
        smov  s0, 1             ; how far west the next partial sum is
        smov  s1, 2             ; steps left: log2 of the row's length
double: get.w r2, r1, s0        ; past the edge this reads 0
        add   r1, r1, r2
        sshl  s0, s0, 1
        loop  s1, double
        halt
