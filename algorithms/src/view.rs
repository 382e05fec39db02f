//! How a problem's answer is shown. `meshwright-views` has the code for each way, and does not compile without it.

/// The rows that an answer exports, and its picture. Names in backquotes are the fields of the result that it reads.
#[derive(Clone, Copy, Debug)]
pub enum View {
    /// Each record shaded by a number.
    Shaded(Shading),
    /// The points joined in their order.
    SortedPath,
    /// A hull round each set.
    Hulls,
    /// A rectangle round each set.
    Boxes,
    /// A line across the points.
    FarthestPair,
    /// A line between two sets.
    SeparatingLine,
    /// The outer and inner tangents of two polygons.
    Tangents,
    /// The line between two polygons.
    ShortestWay,
    /// The part of a line within a polygon.
    Chord,
    /// What the half-planes leave.
    FeasibleRegion,
    /// That, with the best point and the objective.
    Optimum,
    /// What the polygons share.
    CommonRegion,
    /// An arrow from the given point.
    NearestPoint,
    /// An arrow from each record to its `nearest`.
    NearestRecords,
    /// The pair, with a ring round it.
    ClosestPair,
    /// An arrow from each of the `sets` to its `nearest`.
    NearestSets,
    /// The `edges` between the records.
    Tree,
    /// The `pair` of records that meet.
    MeetingRecords,
    /// A colour for each `component`.
    Components,
    /// The polygons that are not simple, picked out.
    SimplePolygons,
    /// An arrow from each edge to the inside.
    InteriorSides,
    /// The `pair` of labels that meet.
    MeetingSets,
    /// The same, for sets of points.
    MeetingHulls,
    /// Each point in the colour of the polygon that holds it.
    Locations,
    /// The vertical rays from each vertex.
    Rays,
    /// The `triangles` between the records.
    Triangles,
    /// What is lit, from below or from the given point.
    Light,
    /// The maxima, over all that they exceed.
    Staircase,
    /// Each query shaded by its count, over the points.
    DominanceCounts,
    /// Rectangles and points, each with its count.
    RangeCounts,
    /// The records whose `overlaps` holds, picked out.
    Overlaps,
    /// The outline of the union.
    Union,
    /// Each polygon shaded by the area that it alone covers.
    PolygonAreas,
    /// Polygons and points, each with its count.
    PolygonCounts,
}

/// What [`View::Shaded`] shows.
#[derive(Clone, Copy, Debug)]
pub struct Shading {
    /// The list in the result that has a number for each record.
    pub field: &'static str,
    /// What an export calls that number.
    pub column: &'static str,
    /// What the picture's key calls it.
    pub meaning: &'static str,
}
