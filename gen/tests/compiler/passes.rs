//! What each pass does to a small kernel, and the code that comes out.

use insta::assert_snapshot;
use meshwright_gen::{Range, compile_with, dimensions, explain, input, movements::sort, output};
use meshwright_isa::{Network, disassemble};

use crate::{machine, without};

#[test]
fn each_pass_does_its_part() {
    let steps = explain(&machine(Network::Mesh, 2, 2, 16, 1), || {
        let [x, y] = ["x", "y"].map(|name| input(name, Range::signed(15)));
        let _unused = x * y;
        output("result", ((x - y) * (x - y + 1)).max(y << 16));
    });
    let mut steps = steps.unwrap();
    steps.dedup_by(|later, earlier| later.1 == earlier.1);
    let text: Vec<_> = steps.iter().map(|(pass, ir)| format!("-- {pass}\n{ir}")).collect();
    assert_snapshot!(text.join("\n"));
}

#[test]
fn a_sort_is_two_tight_loops() {
    for fold in [1, 4] {
        let kernel = || output("sorted", sort(dimensions(), &input("key", Range::unsigned(40))));
        let image =
            compile_with(&machine(Network::Mesh, 8, 8, 32, fold), &without("unroll"), kernel).unwrap();
        assert_snapshot!(format!("sort_at_fold_{fold}"), disassemble(&image));
    }
}
