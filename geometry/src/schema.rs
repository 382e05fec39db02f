//! What a problem wants of a file.

/// A kind of record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `x, y`.
    Points,
    /// `x, y`, then `z` and `w` where the file has them.
    PointsUpTo4D,
    /// `x1, y1, x2, y2`.
    Segments,
    /// Labelled segments. From geometries or a table of vertices they are the edges of [rings](crate::Records::rings).
    Polygons,
    /// Labelled points in boundary order. A table with no label column is one polygon.
    ConvexPolygons,
    /// The vertices of polygons as points, with their [rings](crate::Records::rings).
    Rings,
    /// `xmin, ymin, xmax, ymax`.
    Rectangles,
    /// `x, y, r`.
    Circles,
    /// `a, b, c`, meaning ax + by <= c. Each row is scaled to integers by itself, and the grid is 1.
    HalfPlanes,
}

impl Kind {
    /// The numbers that every record of this kind has, by their columns' names.
    pub const fn columns(self) -> &'static [&'static str] {
        match self {
            Self::Points | Self::PointsUpTo4D | Self::ConvexPolygons | Self::Rings => &["x", "y"],
            Self::Segments | Self::Polygons => &["x1", "y1", "x2", "y2"],
            Self::Rectangles => &["xmin", "ymin", "xmax", "ymax"],
            Self::Circles => &["x", "y", "r"],
            Self::HalfPlanes => &["a", "b", "c"],
        }
    }

    /// What users call such records, in the plural.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Points => "points",
            Self::PointsUpTo4D => "points in 2 to 4 dimensions",
            Self::Segments => "segments",
            Self::Polygons => "polygons",
            Self::ConvexPolygons => "convex polygons",
            Self::Rings => "polygons by their vertices",
            Self::Rectangles => "rectangles",
            Self::Circles => "circles",
            Self::HalfPlanes => "half-planes",
        }
    }
}

/// What a problem makes of labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Labels {
    /// All records are one set, whatever the file says.
    Ignored,
    /// Labels are read if the file has them.
    Optional,
    /// A table must have them; geometries without are numbered from 0.
    Required,
}

/// What a problem wants of one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Schema {
    /// The kind of its records.
    pub kind: Kind,
    /// Whether they have labels.
    pub labels: Labels,
}

/// The released name of [`Schema`].
#[deprecated(note = "use `Schema`")]
pub type Shape = Schema;
