//! Writes the image of one twin of a kernel in `test_twins.py`.

use std::{env, error::Error, fs};

use meshwright::compiler::movements::{
    SubBus, broadcast, compress, merge_by, read, scan, sort, sort_by, sums, write,
};
use meshwright::compiler::*;
use meshwright::isa::{Axis, Layout, Machine};

fn cubes_before() {
    let x = input("x", Range::signed(40));
    output("before", sums(dimensions(), &(x * x * x)).before);
}

fn euclid() {
    let pair = Var::new((input("a", Range::unsigned(20)), input("b", Range::unsigned(20))));
    while_any(
        || pair.get().1.ne(0),
        || pair.update(|(a, b): (Int, Int)| select(b.eq(0), &(a, b), &(b, a.div_rem(b).1))),
    );
    output("gcd", pair.get().0);
}

fn norm((x, y): (Int, Int)) -> Int {
    (x * x + y * y).sqrt()
}

fn control() {
    let (x, y) = (input("x", Range::signed(12)), input("y", Range::signed(9)));
    let total = Var::new(Int::from(0));
    count_up(0, dimensions(), |dimension| {
        let other = exchange(dimension, &x);
        when(other.gt(y) & !side(dimension), || total.set((total.get() + other).within(&Range::signed(20))));
        if_uniform(dimension.lt(2), || total.set(total.get().max(y)));
    });
    phase("lengths", || {
        if_any(x.eq(3), || total.set(subroutine(norm, (x, y)) - subroutine(norm, (y, x >> 1))));
    });
    output("total", choose_by_any(y.lt(0), || total.get().abs(), || x >> 2));
}

record! {
    struct Town { x: Int, is_port: Bool }
}

fn movements() {
    let (x, y, all) = (input("x", Range::signed(12)), input("y", Range::signed(9)), dimensions());
    let town = sort(all - 1, &Town { x, is_port: y.ge(0) });
    let merged = merge_by(all, &town, |one, other| one.x.lt(other.x));
    let ports = compress(all, &Maybe::new(merged.record.is_port, merged.record.x));
    let highest = scan(all, &y, &Int::from(-256), |one, other| one.max(*other)).after;
    let down = sort_by(all, &(x, y), |one, other| one.1.gt(other.1));
    let met = write(all, &ports, y, |one, other| one.min(*other));
    output("back", merged.undo(&ports.unwrap_or(&highest)));
    output("read", read(all, &down.0, y));
    output("met", broadcast(all, &met.filter(index().eq(1))).value);
}

fn buses() {
    use_layout(Layout::RowMajor);
    let is_black = input("black", Range::unsigned(1)).ne(0);
    let part = SubBus(Switches::closed(is_black, is_black, is_black, is_black));
    let leader = part.leader(is_black).value;
    let above = neighbour(Direction::North, 2, &leader);
    output("leader", leader);
    output("heard", bus(Axis::Row, Switches::all_closed(), &Maybe::new(row().eq(col()), above)).value);
}

fn main() -> Result<(), Box<dyn Error>> {
    let [_, name, machine, image] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("give a kernel's name, a machine.toml, and the path of the image".into());
    };
    let kernel = match name.as_str() {
        "cubes_before" => cubes_before,
        "euclid" => euclid,
        "control" => control,
        "movements" => movements,
        "buses" => buses,
        _ => return Err(format!("there is no kernel {name}").into()),
    };
    let machine = Machine::from_toml(machine, &fs::read_to_string(machine)?)?;
    Ok(fs::write(image, compile(&machine, kernel)?.to_bytes())?)
}
