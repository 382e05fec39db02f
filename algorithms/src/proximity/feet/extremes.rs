//! The extreme vertex of a range in a direction, for many ranges and directions at once, in Θ(√n).
//!
//! Each range is asked about twice, from where it starts and from where it stops among the vertices. It is the union of
//! blocks that are siblings of blocks which hold one of the two. So the blocks' hulls are built from the bottom up, and
//! at each level a question tries the hull of its sibling, if that lies within its range.
//!
//! A block keeps its questions and the normals of its hull's edges in one order of direction, each with the vertex that
//! is extreme up to there. One merge then shows every entry the sibling's vertex, with no search. The new hull has one
//! new edge, the bridge, and the two halves had one last entry each, so there is room for it.

use meshwright_gen::movements::{merge_by, next, offset, previous, sort_by_key};
use meshwright_gen::{Bool, Int, Maybe, Record, Scalar, Var};
use meshwright_gen::{count_up, dimensions, exchange, if_any, record, select, side};

use super::half;
use crate::plane::Point;

record! {
    pub struct Vertex {
        pub point: Point,
        pub tag: Int,
    }

    pub struct Question<R> {
        /// Its x is above 0.
        pub normal: Point,
        /// The place of its first vertex, and the one after its last.
        pub range: [Int; 2],
        pub carried: R,
    }

    /// A question, an edge of the hull, or with a normal straight up the hull's end.
    struct Entry<R> {
        is_question: Bool,
        question: Question<R>,
        answer: Maybe<Answer>,
        /// The extreme of the block from the normal before to this one. Entries after the hull's end may have none.
        vertex: Maybe<Vertex>,
    }

    /// The places of a block's vertices.
    struct Span {
        first: Int,
        last: Int,
        /// Where the run of the last begins.
        run: Int,
    }
}

/// A vertex's product with the normal, and its tag.
pub type Answer = (Int, Int);

impl Span {
    fn joined([lower, upper]: [Maybe<Span>; 2]) -> Maybe<Span> {
        let span = Span { first: lower.unwrap_or(&upper.value).first, ..upper.unwrap_or(&lower.value) };
        Maybe::new(lower.present | upper.present, span)
    }

    fn is_in_one_run(self) -> Bool {
        self.run.le(self.first)
    }
}

/// The first half of the mesh gives vertices, in runs along which y rises, each with the place where its run begins.
/// The second gives questions, each with one limit of its range, which lies within a run.
///
/// They come back in another order. Of the two questions about a range, one has the answer.
pub fn extremes<R: Record + Copy>(
    vertex: Maybe<(Vertex, Int)>,
    question: Maybe<(Question<R>, Int)>,
) -> Maybe<(Question<R>, Answer)> {
    let (entry, span) = interleaved(vertex, question);
    let (entry, span) = (Var::new(entry), Var::new(span));
    count_up(0, dimensions(), |dimension| {
        let (own, other) = (span.get(), exchange(dimension, &span.get()));
        let spans = select(side(dimension), &[other, own], &[own, other]);
        span.set(Span::joined(spans));
        // Once every block mixes runs, no range holds one.
        if_any(own.present & own.value.is_in_one_run(), || {
            entry.update(|entry| join(dimension, entry, spans))
        });
    });
    let Entry { is_question, question, answer, .. } = entry.get();
    Maybe::new(is_question & answer.present, (question, answer.value))
}

/// Each question goes before the vertex at its limit.
fn interleaved<R: Record + Copy>(
    vertex: Maybe<(Vertex, Int)>,
    Maybe { present: is_asked, value: (question, limit) }: Maybe<(Question<R>, Int)>,
) -> (Entry<R>, Maybe<Span>) {
    // A vertex travels in the fields of a question.
    let (Vertex { point, tag }, run) = vertex.value;
    let as_question = Question { normal: point, range: [run, tag], ..question };
    let ((is_absent, place, is_vertex), question) = {
        let own = ((!vertex.present, offset(half()), Bool::from(true)), as_question);
        let (key, question) = select(side(half()), &((!is_asked, limit, false.into()), question), &own);
        sort_by_key(dimensions(), &key, &question)
    };
    let (is_question, is_vertex) = (!is_absent & !is_vertex, !is_absent & is_vertex);
    let narrow = |field: Int, like: Int| field.within_if(is_vertex, &like.range());
    let vertex = Vertex {
        point: Point::new(narrow(question.normal.x, point.x), narrow(question.normal.y, point.y)),
        tag: narrow(question.range[1], tag),
    };
    let entry = Entry {
        is_question,
        question: Question { normal: select(is_question, &question.normal, &Point::new(0, 1)), ..question },
        answer: Maybe::new(false.into(), (Int::from(0), Int::from(0))),
        vertex: Maybe::new(is_vertex, vertex),
    };
    (entry, Maybe::new(is_vertex, Span { first: place, last: place, run: question.range[0] }))
}

/// Merges the entries of two blocks, whose vertices have these `spans`.
fn join<R: Record + Copy>(dimension: Scalar, entry: Entry<R>, spans: [Maybe<Span>; 2]) -> Entry<R> {
    let level = dimension + 1;
    // Of entries with one normal only the first has the vertex for the normals before, so they keep their order.
    let is_sooner = |(one, place): &(Entry<R>, Int), (other, other_place): &(Entry<R>, Int)| {
        let turn = one.question.normal.cross(other.question.normal);
        select(turn.eq(0), &place.lt(*other_place), &turn.gt(0))
    };
    let (entry, place) = merge_by(level, &(entry, offset(level)), is_sooner).record;
    let is_upper = place.bit(dimension);
    let Entry { question: Question { normal, range, .. }, vertex: own, .. } = entry;

    // The sibling's next entry is where the two next take turns.
    let turns = previous(level, &Maybe::everywhere(is_upper)).value ^ is_upper;
    let rival = next(level, &Maybe::new(turns, own));
    let rival = rival.value.filter(rival.present);
    let sibling = select(is_upper, &spans[0], &spans[1]).value;
    let offer = (normal.dot(rival.value.point), rival.value.tag);
    let is_better = !entry.answer.present | entry.answer.value.0.lt(offer.0);
    let counts = rival.present & range[0].le(sibling.first) & sibling.last.lt(range[1]) & is_better;
    let answer = select(counts, &Maybe::everywhere(offer), &entry.answer);

    let [lower, upper] = select(is_upper, &[rival, own], &[own, rival]);
    let bridge = upper.value.point - lower.value.point;
    let takes_upper = upper.present & (!lower.present | normal.dot(bridge).gt(0));
    let entry = Entry { answer, vertex: select(takes_upper, &upper, &lower), ..entry };

    let is_bridged = spans[0].present & spans[1].present & Span::joined(spans).value.is_in_one_run();
    let before = previous(level, &Maybe::new(takes_upper, entry));
    let edge = Entry {
        is_question: false.into(),
        question: Question { normal: -bridge.turned(), ..entry.question },
        vertex: lower,
        ..entry
    };
    select(is_bridged & takes_upper, &before.unwrap_or(&edge), &entry)
}
