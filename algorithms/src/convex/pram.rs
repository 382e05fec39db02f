//! The choice, on a PRAM, between the searches of [`rings`](super::rings) and the general method. The mesh checks in
//! O(1) that each polygon's vertices lie side by side, none of them straight or repeated, and sorts any other input.

use meshwright_gen::movements::broadcast;
use meshwright_gen::{Bool, Int, Maybe, Record, choose_by_any, dimensions, fetch, index, phase, select};

use super::corners::Member;
use super::few_pes;
use super::polygons::Vertex;
use super::rings::{METHOD, Ring, Rings, Searchers, anywhere};
use crate::{Method, plane::Point, setup::Setup};

/// The method of a kernel that calls [`quick_or`], as it is on a PRAM.
pub const fn on_pram(kernel: fn(&Setup)) -> Method {
    let bound = "O(1); O(log² n) with straight, repeated or interleaved vertices";
    Method::on_pram(METHOD, kernel, bound, "Atallah and Goodrich, two convex polygons")
}

/// The answer by `quick`, where that is the method and the input allows it, and else by `general`.
pub fn quick_or<R: Record>(
    setup: &Setup,
    members: Maybe<Member>,
    quick: impl FnOnce(Rings) -> R,
    general: impl FnOnce() -> R,
) -> R {
    if setup.is_method(few_pes::METHOD) && dimensions() >= 2 {
        return quick(few_pes::rings(setup, members));
    }
    quick_unless(setup, members, |_, _| false.into(), quick, general)
}

/// [`quick_or`] for any two sets of points. A ring is convex if it always turns the way that it first does, and
/// only at its first vertex turns past the direction of its first edge.
pub fn quick_if_convex<R: Record>(
    setup: &Setup,
    members: Maybe<Member>,
    quick: impl FnOnce(Rings) -> R,
    general: impl FnOnce() -> R,
) -> R {
    let is_not_convex = |own: Vertex, first: Int| {
        let turns_left = own.incoming.turns_left_to(own.outgoing);
        let (edge, first_turns_left) = fetch(&(own.outgoing, turns_left), first);
        let is_behind = |other: Point| other.turns_left_to(edge.negated_if(!turns_left));
        (turns_left ^ first_turns_left)
            | is_behind(own.incoming) & !is_behind(own.outgoing) & index().ne(first)
    };
    quick_unless(setup, members, is_not_convex, quick, general)
}

/// `is_unfit` is asked of each vertex, with the index of its polygon's first.
fn quick_unless<R: Record>(
    setup: &Setup,
    members: Maybe<Member>,
    is_unfit: impl FnOnce(Vertex, Int) -> Bool,
    quick: impl FnOnce(Rings) -> R,
    general: impl FnOnce() -> R,
) -> R {
    if !setup.is_method(METHOD) || dimensions() < 2 {
        return general();
    }
    let Maybe { present, value: Member { label, point, id } } = members;
    let is_second = label.ne(0);
    let (own, is_interleaved, firsts, sizes) = phase("find rings", || {
        let after = fetch(&Maybe::new(present, label), index() + 1);
        let goes_on = after.present & (index() + 1).lt(1u32 << dimensions());
        let is_interleaved = anywhere(present & goes_on & after.value.lt(label));
        let is_last = present & !is_interleaved & !(goes_on & after.value.eq(label));
        let ends = [!is_second, is_second]
            .map(|is_own| broadcast(dimensions(), &Maybe::new(is_last & is_own, index() + 1)).value);
        let (firsts, sizes) = ([Int::from(0), ends[0]], [ends[0], (ends[1] - ends[0]).max(1)]);

        let (first, last) = select(is_second, &(ends[0], ends[1] - 1), &(Int::from(0), ends[0] - 1));
        let around = [
            select(index().eq(first), &last, &(index() - 1)),
            select(index().eq(last), &first, &(index() + 1)),
        ];
        let [before, after] = around.map(|pe| fetch(&point, pe));
        (
            Vertex { point, id, incoming: point - before, outgoing: after - point },
            is_interleaved,
            firsts,
            sizes,
        )
    });
    let bend = own.incoming.cross(own.outgoing);
    let is_unfit = is_unfit(own, firsts[1].only_if(is_second));
    choose_by_any(is_interleaved | present & (bend.eq(0) | is_unfit), general, || {
        let vertex =
            select(bend.lt(0), &Vertex { incoming: -own.outgoing, outgoing: -own.incoming, ..own }, &own);
        let is_greatest = present & vertex.outgoing.is_backward() & !vertex.incoming.is_backward();
        let rings = [0, 1].map(|k| {
            let (greatest, is_clockwise) =
                broadcast(dimensions(), &Maybe::new(is_greatest & label.eq(k), (index(), bend.lt(0)))).value;
            Ring { first: firsts[k], size: sizes[k], is_clockwise, greatest: greatest - firsts[k] }
        });
        quick(Rings { present, is_second, vertex, rings, searchers: Searchers::all() })
    })
}
