//! The nearest other label among segments that do not cross, in Θ(√n) on any input.
//!
//! The nearest pair of a label and the others is two ends, or an end p and its *foot* q between the ends of a segment s.
//! Call the label one *side*, and all others the other. If the sides are d apart, any two points that are nearer to each
//! other are of one side. So nothing lies nearer than d to both p and q.
//!
//! 1. Two ends are found as for sets of points, by [`labels`](super::labels).
//! 2. Each end shoots [`rays`] along the axes and the diagonals, and tries the segments that they hit.
//! 3. If both rays beside q miss s, the rays along an axis cut a short [window](windows) out of s, about q. The window
//!    finds an end that is near p, and so d to within √5/2.
//! 4. That leaves four [`staircases`] of ends that p may be on. In one it is the [extreme](extremes) of a range, in the
//!    direction of s.
//!
//! From Miller and Stout 1989, Theorem 6.2, come Lemma 5.4 and the search among the segments that span a slab. The
//! diagonals and steps 3 and 4 stand in for its extension of the lemma to segments, in which the stretches of the line
//! would end at irrational places. Each step takes Θ(√n). In each eighth, step 3 runs at most twice and step 4 at most 12
//! times.

mod extremes;
mod rays;
mod staircases;
mod windows;

use meshwright_gen::movements::read;
use meshwright_gen::{Bool, Int, Maybe, Var};
use meshwright_gen::{count_up, dimensions, exchange, if_uniform, phase, record, select, side, subroutine};

use super::eighths::Site;
use super::gaps::{Found, Item, Neighbour, Search, gather, nearer, nearest_among, nothing};
use super::labels::{Pair, Tags};
use super::segments::{Ends, Segments};
use crate::batches::in_batches;
use crate::copies::{copies, part_level};
use crate::plane::Fraction;
use rays::Ray;
use staircases::{PES_PER_WINDOW, Staircases};
use windows::Window;

/// Each of a segment's ends has a PE in each half of the mesh.
pub const PES_PER_SEGMENT: usize = 4;

fn half() -> u32 {
    part_level(2)
}

record! {
    /// How near two labels come somewhere.
    struct Approach {
        labels: [Int; 2],
        distance_squared: Fraction,
    }
}

/// What each label has found so far, in the PE with its number.
struct Nearest(Var<Found<Segments>>);

impl Nearest {
    fn between_ends(segment: Item<Ends>) -> Nearest {
        let (copy, Item { present, label, shape }) = copies(PES_PER_SEGMENT, &segment);
        let point = select(copy.bit(0), &shape[1], &shape[0]);
        let end = Site { is_absent: !present, point, tag: label };
        let near = Tags::LABELS.nearest_of_other_labels(end, Pair::none(point)).near;
        let neighbour = Neighbour { gap: Fraction::whole(near.distance_squared), label: near.tag };
        Nearest(Var::new(Maybe::new(near.is_found(point), neighbour)))
    }

    /// Tells both labels of each approach in the first half of the mesh.
    fn offer(&self, approach: Maybe<Approach>) {
        let tell = |(approach, known): (Maybe<Approach>, Found<Segments>)| {
            let (copy, Maybe { present, value: Approach { labels: [one, other], distance_squared } }) =
                copies(2, &approach);
            let (to, label) = select(copy.eq(0), &(one, other), &(other, one));
            let found = Maybe::new(present & to.ne(label), Neighbour { gap: distance_squared, label });
            nearer::<Segments>(known, gather::<Segments>(dimensions(), found, to))
        };
        self.0.update(|known| phase("tell labels", || subroutine(tell, (approach, known))));
    }

    /// For two labels in the first half of the mesh, whether either has found nothing within `distance`.
    fn may_gain(&self, [one, other]: [Int; 2], distance: Int) -> Bool {
        phase("look up labels", || {
            let label = select(side(half()), &exchange(half(), &other), &one);
            let reach = read(dimensions(), &Segments::reach(self.0.get().value.gap), label);
            distance.lt(reach.max(exchange(half(), &reach)))
        })
    }
}

/// What each label finds, in the PE with its number. The segments must lie in the first quarter of the mesh.
pub fn search(segment: Item<Ends>) -> Found<Segments> {
    let Some(batch_level) = half().checked_sub(PES_PER_WINDOW.ilog2()) else {
        let level = part_level(PES_PER_SEGMENT);
        let found = phase("all pairs", || {
            nearest_among::<Segments>(level, segment, segment, nothing::<Segments>(segment))
        });
        return gather::<Segments>(dimensions(), found, segment.label);
    };
    let nearest = phase("between ends", || Nearest::between_ends(segment));
    count_up(0, rays::DIRECTIONS, |direction| {
        let both_ways = phase("shoot rays", || rays::shoot(segment, direction));
        count_up(0, 2, |way| {
            let ray = select(Int::from(way).eq(0), &both_ways[0], &both_ways[1]);
            nearest.offer(ray.approach(direction));
            if_uniform(rays::is_along_axis(direction), || {
                let framed = |is_mirrored| ray.framed(segment.shape[0], is_mirrored);
                let of_both = phase("form staircases", || Staircases::new(framed(side(half())).end));
                count_up(0, 2, |eighth| {
                    let is_mirrored = Int::from(eighth).ne(0);
                    let staircases =
                        select(side(half()) ^ is_mirrored, &exchange(half(), &of_both), &of_both);
                    search_eighth(framed(is_mirrored), staircases, batch_level, &nearest);
                });
            });
        });
    });
    nearest.0.get()
}

/// Finds the feet that lie from their ends between east, where the rays go, and north-east.
fn search_eighth(ray: Ray, staircases: Staircases, batch_level: u32, nearest: &Nearest) {
    in_batches(half(), &phase("cut windows", || Window::between(ray)), |window| {
        let lead = phase("find leads", || windows::lead(window, ray.end));
        let labels = [lead.value.window.label, lead.value.label];
        let may_gain = labels[0].ne(labels[1]) & nearest.may_gain(labels, lead.value.least_distance());
        in_batches(batch_level, &lead.filter(may_gain), |lead| {
            nearest.offer(phase("search staircases", || staircases.search(lead)));
        });
    });
}
