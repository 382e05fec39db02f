//! Convex polygons as lists of edges in order of angle, and the search that most problems on them need:
//! which corner lies farthest in a direction (Miller and Stout 1989, section IV).

use meshwright_gen::movements::{broadcast, compress, group, next, rotate, run_starts, sort, sort_by};
use meshwright_gen::{Bool, Int, Maybe, dimensions, phase, record, select, subroutine};

use super::corners::{Member, corners};
use crate::plane::Point;

record! {
    /// A corner, and the edges that reach and leave it counterclockwise. A lone point's edges are 0.
    pub struct Vertex {
        pub point: Point,
        pub id: Int,
        pub incoming: Point,
        pub outgoing: Point,
    }

    /// A corner to a PE, from the front of the mesh: by label, then by the angle of the incoming edge. So the
    /// greatest corner of each polygon is its last.
    pub struct Polygons {
        pub present: Bool,
        pub label: Int,
        /// Whether this PE is its polygon's first, or holds no corner.
        pub starts: Bool,
        pub vertex: Vertex,
    }

    struct Heading {
        label: Int,
        direction: Point,
    }
}

impl Heading {
    fn precedes(&self, other: &Heading) -> Bool {
        select(
            self.label.ne(other.label),
            &self.label.lt(other.label),
            &self.direction.has_lesser_angle(other.direction),
        )
    }
}

impl Vertex {
    /// The corner before it.
    pub fn previous(self) -> Point {
        self.moved(-self.incoming)
    }

    /// The corner after it.
    pub fn next(self) -> Point {
        self.moved(self.outgoing)
    }

    fn moved(self, edge: Point) -> Point {
        let (end, range) = (self.point + edge, self.point.x.range());
        Point::new(end.x.within(&range), end.y.within(&range))
    }
}

fn starts(members: &Maybe<Member>) -> Bool {
    run_starts(dimensions(), &members.value.label) | !members.present
}

impl Polygons {
    /// The hulls of sets of points. They may be flat.
    pub fn hulls(members: Maybe<Member>) -> Polygons {
        let corner = corners(members).0;
        let Member { label, point, id } = corner.value.member;
        phase("order edges", || {
            let (absent, label, _, point, id) =
                sort(dimensions(), &(!corner.present, label, corner.value.rank, point, id));
            Polygons::from_rings(Maybe::new(!absent, Member { label, point, id }))
        })
    }

    /// Convex polygons whose vertices are in boundary order, either way round, straight and repeated ones too.
    pub fn from_boundaries(members: Maybe<Member>) -> Polygons {
        let all = dimensions();
        phase("order edges", || {
            let Member { label, point, id } = members.value;
            let (absent, label, id, point) = sort(all, &(!members.present, label, id, point));
            let listed = Maybe::new(!absent, Member { label, point, id });
            let moves_on = !(rotate(all, starts(&listed), &point) - point).is_zero();
            let Polygons { present, label, vertex, .. } =
                Polygons::from_rings(compress(all, &listed.filter(moves_on)));

            let bend = vertex.incoming.cross(vertex.outgoing);
            let direction = select(bend.gt(0), &vertex.outgoing, &-vertex.incoming);
            let corner =
                Maybe::new(present & bend.ne(0), (Heading { label, direction }, vertex.point, vertex.id));
            let Maybe { present, value: (heading, point, id) } = sort_by(all, &corner, |one, other| {
                one.precedes_by(other, |one, other| one.0.precedes(&other.0))
            });
            Polygons::from_rings(Maybe::new(present, Member { label: heading.label, point, id }))
        })
    }

    /// From vertices in order round each ring. Each PE takes over the vertex after its own.
    fn from_rings(members: Maybe<Member>) -> Polygons {
        let (own, starts) = (members.value, starts(&members));
        let (point, id) = rotate(dimensions(), starts, &(own.point, own.id));
        let outgoing = rotate(dimensions(), starts, &point) - point;
        let vertex = Vertex { point, id, incoming: point - own.point, outgoing };
        Polygons { present: members.present, label: own.label, starts, vertex }
    }

    fn is_greatest(&self) -> Bool {
        let Vertex { incoming, outgoing, .. } = self.vertex;
        self.present & (outgoing.is_backward() & !incoming.is_backward() | outgoing.is_zero())
    }

    /// The corner where a line that runs in `direction` touches the PE's own polygon, with the polygon on its
    /// left. If it touches along an edge, that edge's end.
    pub fn touch_own(&self, direction: Point) -> Vertex {
        let greatest = Maybe::new(self.is_greatest(), self.vertex);
        let greatest = greatest.or(&next(dimensions(), &greatest)).value;
        subroutine(touch, (*self, Heading { label: self.label, direction })).unwrap_or(&greatest)
    }

    /// As [`Polygons::touch_own`], for the other of two polygons.
    pub fn touch_other(&self, direction: Point) -> Vertex {
        let is_first = self.label.eq(0);
        let [first, second] = [is_first, !is_first].map(|wanted| {
            broadcast(dimensions(), &Maybe::new(self.is_greatest() & wanted, self.vertex)).value
        });
        let heading = Heading { label: is_first.into(), direction };
        subroutine(touch, (*self, heading)).unwrap_or(&select(is_first, &second, &first))
    }
}

/// The end of the last edge whose angle is at most the heading's; none if that is the greatest corner.
fn touch((polygons, heading): (Polygons, Heading)) -> Maybe<Vertex> {
    phase("group by slope", || {
        let Vertex { point, id, incoming, outgoing } = polygons.vertex;
        let edge = (Heading { label: polygons.label, direction: incoming }, (point, id, outgoing));
        let below =
            group(dimensions(), &Maybe::new(polygons.present, edge), &heading, Heading::precedes).below;
        let (Heading { label, direction: incoming }, (point, id, outgoing)) = below.value;
        Maybe::new(below.present & label.eq(heading.label), Vertex { point, id, incoming, outgoing })
    })
}
