//! The trade-off of Atallah and Goodrich, two convex polygons: n^(1/k) PEs compute, and the others only hold vertices.
//!
//! The searches are those of [`rings`](super::rings), with n^(1/2k) PEs in a group. Each takes about 2k steps, and one runs
//! within another, so the whole takes O(k²) (Theorems 1 and 3). The other PEs obey the same instructions, but they
//! write to no one, and nothing is read from them but the input. So the few also search for what all PEs would know
//! at a glance: where each polygon ends, and which vertex is its greatest.

use meshwright_gen::{Int, Maybe, Var, count_up, fetch, index, pes, phase, select};
use meshwright_geometry::premise;

use super::corners::Member;
use super::polygons::Vertex;
use super::rings::{self, Ring, Rings, Searchers};
use crate::plane::Point;
use crate::{CompileOptions, Method, ProblemError, setup::Setup};

pub const METHOD: &str = "few-pes";

/// The k of a method that is asked for by name alone.
const USUAL_ROOT: u32 = 2;

/// The method of a kernel that calls [`quick_or`](super::pram::quick_or).
pub const fn method(kernel: fn(&Setup), source: &'static str) -> Method {
    Method {
        refuses: |input| {
            (!premise::lists_only_corners(&input.files[0]))
                .then_some("straight, repeated or interleaved vertices")
        },
        ..Method::on_pram(METHOD, kernel, "O(k²) by n^(1/k) PEs, with --root k", source)
    }
}

/// Of the `methods` that suit a request, those that `--root`, or its absence, leaves.
pub fn narrow(
    mut methods: Vec<&'static Method>,
    options: &CompileOptions,
) -> Result<Vec<&'static Method>, ProblemError> {
    let refuse = |message: &str, help: &str| Err(ProblemError::request(message, help));
    match (options.root, options.method.as_deref()) {
        (None, None) => methods.retain(|method| method.name != METHOD),
        (None, Some(_)) => {}
        (Some(0), _) => return refuse("--root cannot be 0", "give 1 or more"),
        _ if methods.iter().all(|method| method.name != METHOD) => {
            return refuse(
                "--root is only for `tangents` and `convex-distance`, with --network pram",
                "leave it out",
            );
        }
        (_, Some(name)) if name != METHOD => {
            return refuse(&format!("--root is only for the method `{METHOD}`"), "leave out --method");
        }
        _ => methods.retain(|method| method.name != rings::METHOD),
    }
    Ok(methods)
}

pub fn rings(setup: &Setup, members: Maybe<Member>) -> Rings {
    let searchers = Searchers::few(setup.options.root.unwrap_or(USUAL_ROOT));
    let (Member { label, point, id }, nowhere) = (members.value, Point::new(0, 0));
    let vertex = Vertex { point, id, incoming: nowhere, outgoing: nowhere };
    let as_rings =
        |rings| Rings { present: members.present, is_second: label.ne(0), vertex, rings, searchers };

    let nothing = Ring { first: 0.into(), size: 0.into(), is_clockwise: false.into(), greatest: 0.into() };
    let found = Var::new([nothing; 2]);
    phase("find rings", || {
        count_up(0, 2, |polygon| {
            let earlier = found.get()[1];
            let first = (earlier.first + earlier.size).within(&index().range());
            let others = searchers.count_passing(false, Int::from(pes() - 1) - first, |steps| {
                let next = fetch(&Maybe::new(members.present, label), first + steps + 1);
                next.present & next.value.eq(polygon)
            });
            let ring = Ring { first, size: (others + 1).within(&index().range()), ..nothing };
            let Vertex { incoming, outgoing, .. } = as_rings([ring; 2]).vertex_at(false.into(), 0.into());
            let ring = Ring { is_clockwise: outgoing.turns_left_to(incoming), ..ring };

            // From any vertex, the edges' angles rise as far as the greatest vertex, and start again there.
            let edge = |steps: Int| as_rings([ring; 2]).vertex_at(false.into(), steps).outgoing;
            let start = edge(0.into());
            let steps =
                searchers.count_passing(false, ring.size, |steps| !edge(steps).has_lesser_angle(start));
            let place = select(ring.is_clockwise, &(ring.size - steps), &steps);
            let greatest = place.only_if(place.ne(ring.size)).within(&index().range());
            found.set([earlier, Ring { greatest, ..ring }]);
        });
    });
    as_rings(found.get())
}
