//! Which polygon holds each point: in Θ(√n) on the mesh (Miller and Stout 1989, Corollary 6.8), and in O(log n
//! log log n) on a PRAM (Atallah and Goodrich 1985, Theorem 3.12).
//!
//! 1. Each edge weighs its label plus one.
//! 2. [`multilocate`](super::multilocate) gives each point the exclusive or of the weights below it. They
//!    cancel in pairs but for the polygon round it, so holes and shared edges need no care.
//!
//! Where polygons overlap or cross themselves, the edges have no order on a sweep line, and each is shown to
//! every point instead.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let map = Data::text("map", "x,y,label\n0,0,a\n4,0,a\n0,4,a");
//! let points = Data::text("points", "x,y\n1,1\n3,3");
//! let report = Job::for_problem("locate", vec![map, points], Settings::default())?.run()?;
//! assert_eq!(report.result["labels"].to_string(), r#"["a",null]"#);
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::{next, sort};
use meshwright_gen::{Bool, Int, Maybe, Var, dimensions, less, phase, select};
use meshwright_geometry::{Input, premise};
use meshwright_isa::Network;
use serde_json::json;

use super::SWEEP;
use super::cascade::multilocate_with;
use super::events::{Given, events_with};
use super::multilocate::Search;
use super::segment::{Segment, ends};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs, list};
use crate::direct::meetings::show_front;
use crate::merging::{CASCADE, Merging};
use crate::outputs::{LABEL, Output};
use crate::problem::Definition;
use crate::schemas::{POINTS, POLYGONS};
use crate::view::View;
use crate::{Method, Problem, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "locate",
    family: SWEEP,
    summary: "the polygon that holds each point",
    files: &[POLYGONS, POINTS],
    methods: &[
        Method {
            refuses: overlap,
            ..Method::general(
                "sweep-tree",
                kernel,
                "Θ(√n)",
                "Miller and Stout 1989, 6.8; Atallah and Goodrich 1985, 3.5",
            )
            .in_hops("O(log³ n)")
            .with_concurrent_reads("O(log² n)")
        },
        Method {
            refuses: overlap,
            ..Method::by_valiant(CASCADE, kernel, "Atallah and Goodrich 1985, Theorem 3.12")
        },
        Method {
            is_direct: true,
            pes_per_record: Some(1),
            ..Method::general("every-edge", every_edge, "O(n√n)", "the even-odd rule")
                .on(Network::Reconfigurable, "O(n)")
                .in_hops("O(n log n)")
        },
    ],
    answer: Answer {
        about: "`labels`: for each point, a polygon that holds it, or null",
        fields: &[Field::plain("labels").per_query()],
        decode,
    },
    view: View::Locations,
    sample: |sampler, n| sampler.polygons(n / 2, 1.0).and(sampler.scattered(n - n / 2)),
})
.with_pes_per_record(4)
.with_premise(|input| premise::closed_polygons(&input.files[0]));

const HELD: Output = Output::named("held");

fn overlap(input: &Input) -> Option<&'static str> {
    premise::insides_apart(&input.files[0]).err().map(|_| "polygons that overlap or cross")
}

fn kernel(setup: &Setup) {
    let merging = Merging::of(setup);
    let label = (setup.label() + 1).only_if(!setup.is_second());
    let event = events_with(merging, Given { label, ..Given::segment(setup) });
    let found =
        multilocate_with(merging, event, &Search { tag: event.label, weight: |tag| tag, may_cross: false });
    let at_vertex = event.vertex().first(&Maybe::new(event.label.ne(0), event.label));
    let holder = event.reply(&at_vertex.or(&found.through).unwrap_or(&found.below.crossed));
    output_holder(holder);
}

/// The edges are broadcast one by one, a polygon at a time. A point is held by a polygon that has an edge through
/// it, or an odd number of edges below it. Each part of a multipolygon counts by itself, as parts may overlap.
fn every_edge(setup: &Setup) {
    let (all, [one, other]) = (dimensions(), ends(setup));
    let (left, right) = select(one.precedes(other), &(one, other), &(other, one));
    let own = Segment { left, right, tag: setup.label() + 1 };
    let (is_no_edge, polygon, own) =
        phase("sort", || sort(all, &(!setup.present() | setup.is_second(), setup.polygon(), own)));
    let following = next(all, &Maybe::new(!is_no_edge, polygon));
    let is_last = !following.present | following.value.ne(polygon);

    let (is_odd, holder) = (Var::new(Bool::from(false)), Var::new(Int::from(0)));
    phase("show edges", || {
        show_front(&Maybe::new(!is_no_edge, (own, is_last)), |shown| {
            let (edge, is_last) = shown.value;
            let height = edge.height_of(one);
            let is_on = height.eq(0) & !less(&one, &edge.left) & !less(&edge.right, &one);
            let odd = is_odd.get() ^ (height.gt(0) & edge.left.x.le(one.x) & one.x.lt(edge.right.x));
            let tag = edge.tag.only_if(shown.present);
            holder.update(|known| select(known.eq(0) & (is_on | is_last & odd), &tag, &known));
            is_odd.set(odd & !is_last);
        });
    });
    output_holder(holder.get());
}

/// A label plus one, or 0 for none.
fn output_holder(holder: Int) {
    HELD.write(holder.ne(0));
    LABEL.write((holder - 1).max(0));
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    let label = |pe| if out.holds(HELD, pe)? { out.label(LABEL, pe) } else { Ok(json!(null)) };
    Ok(json!({ "labels": list(out.pes_of_file(1), label)? }))
}
