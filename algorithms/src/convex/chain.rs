//! Convex chains by divide and conquer: half of a hull, or of the boundary of an intersection of half-planes.
//!
//! Two chains side by side are joined by a bridge. Merging their edges by slope shows each edge the vertex of
//! the other chain that reaches farthest past it, and so whether it survives: no search is needed (Miller and
//! Stout 1988, section IV). A vertex that has dropped out stays in its PE and repeats the edge that passes over
//! it, so the edges are always in order and nothing is compacted.

use meshwright_gen::movements::{concentrate, first, last, latest, merge_by, next, previous, union};
use meshwright_gen::{Bool, Int, Maybe, Record, Scalar, Var};
use meshwright_gen::{count_up, dimensions, if_any, if_uniform, index, phase, record, select, side, when};

/// The geometry of one kind of chain.
pub trait Rules {
    /// A point, or a half-plane, which stands for its dual point.
    type Vertex: Record + Copy;
    type Edge: Record + Copy;

    /// The order in which vertices lie along the mesh.
    fn precedes(&self, one: Self::Vertex, other: Self::Vertex) -> Bool;

    /// The edge from a vertex to a later one.
    fn edge(&self, from: Self::Vertex, to: Self::Vertex) -> Self::Edge;

    /// The order of edges along a chain.
    fn is_sooner(&self, one: Self::Edge, other: Self::Edge) -> Bool;

    /// Whether `vertex` lies strictly on the inner side of the edge that leaves `from`.
    fn clears(&self, from: Self::Vertex, edge: Self::Edge, vertex: Self::Vertex) -> Bool;
}

record! {
    /// What a PE knows of its set's chain.
    pub struct Link<S, E> {
        /// Whether its own vertex is on the chain.
        pub is_on_chain: Bool,
        /// The last vertex on the chain up to its own.
        pub from: S,
        /// The edge that leaves `from`, unless the chain ends there.
        pub edge: Maybe<E>,
    }

    struct Entry<S, E> {
        place: Int,
        is_upper: Bool,
        from: S,
        edge: E,
    }
}

/// The indices of the first and the last PE of a set of vertices, which lies within a block of `level`.
#[derive(Clone, Copy)]
pub struct Run {
    level: Scalar,
    first: Int,
    last: Int,
}

impl Run {
    /// The runs that begin where `starts` holds, as it must in the first PE.
    pub fn new(starts: Bool) -> Run {
        Run::in_blocks(dimensions().into(), starts)
    }

    /// One run of the PEs at the front of the mesh where `present` holds, and one of each other PE.
    pub fn of_front(present: Bool) -> Run {
        let end = last(dimensions(), &Maybe::new(present, index())).value;
        Run {
            level: dimensions().into(),
            first: index().only_if(!present),
            last: select(present, &end, &index()),
        }
    }

    /// The runs that begin where `starts` holds, as it must in the first PE of each block.
    pub fn in_blocks(level: Scalar, starts: Bool) -> Run {
        let heads = Maybe::new(starts, index());
        let after = next(level, &heads);
        let last = select(after.present, &(after.value - 1), &(index() | level.low_bits()));
        Run { level, first: latest(level, &heads).value, last: last.within(&index().range()) }
    }

    /// Whether it crosses the middle of the PE's block of level `dimension + 1`. Only one run can.
    pub fn is_split_by(self, dimension: Scalar) -> Bool {
        let middle = (index() | dimension.low_bits() | (Scalar::from(1) << dimension)) - dimension.low_bits();
        self.first.lt(middle) & self.last.ge(middle)
    }
}

fn alone<R: Rules>(rules: &R, vertex: R::Vertex) -> Link<R::Vertex, R::Edge> {
    Link {
        is_on_chain: true.into(),
        from: vertex,
        edge: Maybe::new(false.into(), rules.edge(vertex, vertex)),
    }
}

/// The chain of each run. The vertices of a run must be distinct and in order.
pub fn chain<R: Rules>(rules: &R, vertex: R::Vertex, run: Run) -> Link<R::Vertex, R::Edge> {
    let link = Var::new(alone(rules, vertex));
    count_up(0, run.level, |dimension| {
        let takes_part = run.is_split_by(dimension);
        pass_over(
            rules,
            vertex,
            &link,
            Maybe::new(takes_part, bridge(rules, dimension, link.get(), takes_part)),
        );
    });
    link.get()
}

/// [`chain`], with no level above that of the longest run. The cycles then depend on the data.
///
/// A run that is still split after that level crosses the edge of one block. A shift by half a block moves that edge to a
/// middle, so one more join finishes them all.
pub fn chain_of_short_runs<R: Rules>(rules: &R, vertex: R::Vertex, run: Run) -> Link<R::Vertex, R::Edge> {
    let link = Var::new(alone(rules, vertex));
    let lengths = union(dimensions(), (run.last - run.first).max(0));
    count_up(0, run.level, |dimension| {
        let (half, block) = (dimension.low_bits(), (dimension + 1).low_bits());
        let (is_needed, is_last) = ((lengths * 2 + 1).gt(half), lengths.le(half));
        count_up(0, 2, |shifts| {
            let is_still_split = is_last & (run.first ^ run.last).gt(block);
            let is_split = select(Int::from(shifts).ne(0), &is_still_split, &run.is_split_by(dimension));
            let takes_part = is_needed & is_split;
            if_any(takes_part, || {
                let (places, is_there) = (shifts << dimension, Var::new(takes_part));
                shift(run.level, places, &link);
                shift(run.level, places, &is_there);
                let ends = Var::new(bridge(rules, dimension, link.get(), is_there.get()));
                shift(run.level, Scalar::from(0) - places, &link);
                shift(run.level, Scalar::from(0) - places, &ends);
                pass_over(rules, vertex, &link, Maybe::new(takes_part, ends.get()));
            });
        });
    });
    link.get()
}

/// Moves each record on by so many `places` round its block.
fn shift<T: Record>(level: Scalar, places: Scalar, held: &Var<T>) {
    if_uniform(!places.eq(0), || {
        let to = (index() + places) & level.low_bits();
        held.update(|own| concentrate(level, &Maybe::everywhere(own), to).value);
    });
}

/// Gives the bridge between two `ends` to the vertex that it leaves, and to those that it passes over.
fn pass_over<R: Rules>(
    rules: &R,
    vertex: R::Vertex,
    link: &Var<Link<R::Vertex, R::Edge>>,
    ends: Maybe<(R::Vertex, R::Vertex)>,
) {
    let (start, end) = ends.value;
    let edge = Maybe::everywhere(rules.edge(start, end));
    let bridged = Link { is_on_chain: !rules.precedes(start, vertex), from: start, edge };
    when(ends.present & !rules.precedes(vertex, start) & rules.precedes(vertex, end), || link.set(bridged));
}

/// Where an entry goes in the merge: other runs keep to the outside, and a chain's last vertex follows its edges.
const BEFORE: i32 = 0;
const EDGE: i32 = 1;
const END: i32 = 2;
const AFTER: i32 = 3;

/// The two ends of the bridge between the chains on either side of `dimension`.
fn bridge<R: Rules>(
    rules: &R,
    dimension: Scalar,
    link: Link<R::Vertex, R::Edge>,
    takes_part: Bool,
) -> (R::Vertex, R::Vertex) {
    let (level, is_upper) = (dimension + 1, side(dimension));
    let either = |condition: Bool, yes: i32, no: i32| select(condition, &Int::from(yes), &Int::from(no));
    let place = select(takes_part, &either(link.edge.present, EDGE, END), &either(is_upper, AFTER, BEFORE));
    let entry = Entry { place, is_upper, from: link.from, edge: link.edge.value };
    let Entry { place, is_upper, from, edge } = phase("merge slopes", || {
        let sooner = |one: &Entry<_, _>, other: &Entry<_, _>| {
            let are_edges = one.place.eq(EDGE) & other.place.eq(EDGE);
            select(are_edges, &rules.is_sooner(one.edge, other.edge), &one.place.lt(other.place))
        };
        merge_by(level, &entry, sooner).record
    });

    phase("find bridge", || {
        let vertex = Maybe::new(place.eq(EDGE) | place.eq(END), from);
        let (lower, upper) = (vertex.filter(!is_upper), vertex.filter(is_upper));
        // The next vertex of the other chain is where the sides next take turns.
        let turns = previous(level, &Maybe::everywhere(is_upper)).value ^ is_upper;
        let rival = next(level, &Maybe::new(turns, from)).value;
        let survives = place.eq(EDGE) & rules.clears(from, edge, rival);
        (
            first(level, &lower.filter(!survives)).value,
            first(level, &upper.filter(survives | place.eq(END))).value,
        )
    })
}
