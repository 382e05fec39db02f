//! A shortest spanning tree, grown from the first point: at each step the point outside that is nearest to it joins.

use meshwright_gen::movements::{broadcast, sums};
use meshwright_gen::{
    Bool, Int, Maybe, Var, dimensions, if_any, index, pes, phase, repeat, select, while_any,
};
use serde_json::json;

use super::meetings::best_of_all;
use crate::decode::{Decoded, RunOutputs, list};
use crate::outputs::{LENGTH, Output};
use crate::plane::length;
use crate::proximity::eighths::Near;
use crate::{Method, setup::Setup};

const PARENT: Output = Output::named("parent");

pub const METHOD: Method =
    Method { decode: Some(decode), ..super::method("prim", kernel, "O(n√n)", "Prim 1957") }
        .in_hops("O(n log n)");

const STEPS_AT_ONCE: u32 = 128;

fn kernel(setup: &Setup) {
    let (all, point) = (dimensions(), setup.point());
    let root = phase("start", || broadcast(all, &Maybe::new(index().eq(0), point)).value);
    let (newest, has_all) = (Var::new((root, Int::from(0))), Var::new(Bool::from(false)));
    let (is_out_of_race, link) = (Var::new(!setup.present()), Var::new(Near::none(point)));
    let step = || {
        let (joined, tag) = newest.get();
        is_out_of_race.update(|is_out| is_out | tag.eq(index()));
        let (is_out, distance_squared) = (is_out_of_race.get(), (point - joined).length_squared());
        link.update(|known| {
            select(
                !is_out & distance_squared.lt(known.distance_squared),
                &Near { distance_squared, tag },
                &known,
            )
        });
        let bid = ((is_out, link.get().distance_squared), point);
        let (((is_none, _), nearest), id) = best_of_all(&bid, index(), |rival, known| [rival.0, known.0]);
        newest.set((nearest, id));
        has_all.set(is_none);
    };
    // A count tells the compiler how hot the step is.
    phase("grow", || {
        while_any(
            || !has_all.get(),
            || repeat(STEPS_AT_ONCE.min(pes() as u32), || if_any(!has_all.get(), step)),
        )
    });
    phase("measure", || {
        let link = link.get();
        PARENT.write(link.tag);
        LENGTH.write(sums(all, &length(link.distance_squared.only_if(link.is_found(point)))).total);
    });
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    Ok(json!({
        "edges": list(out.pes_of_file(0).skip(1), |id| Ok(json!([out.small(PARENT, id)?, id])))?,
        "length": out.length(LENGTH, 0)?,
    }))
}
