//! The limit for the model on one core: prints the additions a second of a loop that does nothing else, on 24
//! planes that stay in the first-level cache. `scripts/bench` compiles it alone, for this very processor.

use std::{hint::black_box, time::Instant};

const LANES: usize = 256;
const PLANES: usize = 24;
const ROUNDS: usize = 20_000;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Plane([u32; LANES]);

#[inline(never)]
fn add(out: &mut Plane, a: &Plane, b: &Plane) {
    for lane in 0..LANES {
        out.0[lane] = a.0[lane].wrapping_add(b.0[lane]);
    }
}

fn main() {
    let mut planes = black_box([Plane([1; LANES]); PLANES]);
    let mut seconds = || {
        let started = Instant::now();
        for _ in 0..ROUNDS {
            for d in 0..PLANES {
                let [out, a, b] = planes.get_disjoint_mut([d, (d + 7) % PLANES, (d + 13) % PLANES]).unwrap();
                add(out, a, b);
            }
        }
        started.elapsed().as_secs_f64()
    };
    let best = (0..20).map(|_| seconds()).fold(f64::MAX, f64::min);
    black_box(&planes);
    println!("{}", (ROUNDS * PLANES * LANES) as f64 / best);
}
