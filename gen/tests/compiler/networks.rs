//! The crossbar and the trees.

use meshwright_gen::movements::{any, broadcast, offset, previous, sort, stream, sums};
use meshwright_gen::{Direction, Int, Maybe, Range, Var};
use meshwright_gen::{compile, dimensions, fetch, index, input, neighbour, output, store};
use meshwright_isa::{Machine, Network, Network::*};

use crate::{machine, run, run_small};

/// Numbers of either sign that differ in every word.
fn numbers(count: usize) -> Vec<i64> {
    (0..count as i64).map(|pe| (pe * 0x0123_4567_89ab) % (1 << 36) - (1 << 35)).collect()
}

fn value() -> Int {
    input("value", Range::signed(37))
}

#[test]
fn the_crossbar_reaches_any_pe_at_any_word_size() {
    for (rows, cols, word_bits) in [(1, 1, 8), (2, 4, 32), (32, 64, 8), (256, 512, 16)] {
        let pram = Machine { erew: true, ..machine(Pram, rows, cols, word_bits, 1) };
        let (n, values) = (pram.pes(), numbers(pram.pes()));
        let shuffled = |pe: usize| (pe * 77 + 5) % n;
        let got = run_small(pram, std::slice::from_ref(&values), || {
            let target = (index() * 77 + 5).bits(0, dimensions());
            output("fetched", fetch(&value(), target));
            output("stored", store(&Maybe::new(!index().bit(1), value()), target).unwrap_or(&7.into()));
            // The first PE names none, and so does not collide with the last.
            output("before", fetch(&value(), index() - 1).only_if(index().ne(0)));
            output("shifted", store(&Maybe::everywhere(value()), index() + 1).unwrap_or(&7.into()));
        });
        for pe in 0..n {
            let before = pe.checked_sub(1).map(|before| values[before]);
            assert_eq!(
                [got[0][pe], got[1][shuffled(pe)], got[2][pe], got[3][pe]],
                [
                    values[shuffled(pe)],
                    [values[pe], 7][pe >> 1 & 1],
                    before.unwrap_or(0),
                    before.unwrap_or(7)
                ],
                "PE {pe} of {pram}"
            );
        }
    }
}

#[test]
fn trees_serve_the_blocks_of_every_level() {
    // On the large bases a scan's last steps go through the trees, and its first through the links.
    let machines = [
        machine(Tree, 1, 1, 32, 1),
        machine(Tree, 4, 8, 8, 1),
        machine(Tree, 2, 2, 32, 4),
        machine(Pyramid, 4, 4, 16, 2),
        machine(Pyramid, 128, 128, 8, 1),
        machine(MeshOfTrees, 2, 2, 32, 8),
        machine(MeshOfTrees, 128, 128, 8, 1),
    ];
    for machine in machines {
        let values = numbers(machine.virtual_pes());
        for level in 0..=values.len().ilog2() {
            let size = 1 << level;
            let got = run_small(machine, std::slice::from_ref(&values), || {
                let (value, streamed) = (value(), Var::new(Int::from(0)));
                let at = |place: Int| Maybe::new(offset(level).eq(place), value);
                output("broadcast", broadcast(level, &at((size / 3).into())).value);
                output("any", any(level, value.gt(1i64 << 34)));
                output("sums", sums(level, &value).before);
                output("previous", previous(level, &Maybe::everywhere(value)).unwrap_or(&7.into()));
                stream(
                    level,
                    5,
                    |k| at(k.into()),
                    |k, heard| {
                        streamed.update(|sum| {
                            (sum + heard.unwrap_or(&7.into()) * (k + 1)).within(&Range::signed(50))
                        })
                    },
                );
                output("streamed", streamed.get());
            });
            for (start, block) in (0..).step_by(size).zip(values.chunks(size)) {
                let any = block.iter().any(|&value| value > 1 << 34).into();
                let streamed = (0..5).map(|k| block.get(k).unwrap_or(&7) * (k as i64 + 1)).sum();
                let (mut sum, mut previous) = (0, 7);
                for (pe, &value) in (start..).zip(block) {
                    let row: Vec<i64> = got.iter().map(|column| column[pe]).collect();
                    assert_eq!(
                        row,
                        [block[size / 3], any, sum, previous, streamed],
                        "{machine}: {level}, {pe}"
                    );
                    (sum, previous) = (sum + value, value);
                }
            }
        }
    }
}

#[test]
fn trees_shorten_broadcasts_and_scans() {
    let kernels: [fn(Int) -> Int; 2] = [
        |value| broadcast(dimensions(), &Maybe::new(index().eq(77), value)).value,
        |value| sums(dimensions(), &value).before,
    ];
    for kernel in kernels {
        let cycles = |network| {
            run(machine(network, 128, 128, 8, 1), &[vec![]], || output("out", kernel(value()))).cycles
        };
        let [mesh, pyramid, mesh_of_trees] = [Mesh, Pyramid, MeshOfTrees].map(cycles);
        assert!(pyramid < mesh && mesh_of_trees < mesh, "{mesh}, {pyramid}, {mesh_of_trees}");
    }
}

#[test]
fn a_kernel_that_the_network_cannot_run_is_told_those_that_can() {
    let help = |network: Network, kernel: fn() -> Int| match compile(&machine(network, 4, 4, 32, 1), || {
        output("out", kernel())
    }) {
        Err(meshwright_gen::CompileError::Machine(error)) => error.help,
        other => panic!("{other:?}"),
    };
    assert_eq!(
        help(Hypercube, || neighbour(Direction::East, 1, &index())),
        "use --network mesh or broadcast or reconfigurable or pyramid or mesh-of-trees"
    );
    assert_eq!(help(Mesh, || fetch(&index(), index())), "use --network pram");
    assert!(help(Tree, || sort(dimensions(), &index())).contains("hypercube or pyramid"));
}
