//! The one path from files to integers: parse each, choose a grid for all, check each record.

use crate::decimal::Decimal;
use crate::draft::Draft;
use crate::error::quote;
use crate::formats::{self, Request};
use crate::grid::signed_bits;
use crate::parameter::Written;
use crate::{
    DecimalMark, Grid, InputError, Kind, Labels, Parameter, ParameterKind, Records, Shape, Source, limits,
};

/// The user's say in how files are read. A column is given by its name, or by its number from 1.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// The column that holds x.
    pub x: Option<String>,
    /// The column that holds y.
    pub y: Option<String>,
    /// The column or property that holds labels.
    pub label: Option<String>,
    /// A step; every coordinate is rounded to its nearest multiple.
    pub grid: Option<String>,
    /// The decimal mark of tables, for those whose numbers do not show it.
    pub decimal_mark: Option<DecimalMark>,
    /// The encoding of files that have no byte-order mark, by a name such as `windows-1251` or `gbk`.
    pub encoding: Option<String>,
}

/// All that a problem is given.
#[derive(Clone, Debug)]
pub struct Input {
    /// The records of each file.
    pub files: Vec<Records>,
    /// The numbers of the problem's flag.
    pub parameter: Option<Parameter>,
    /// The grid that all files share.
    pub grid: Grid,
    /// What was passed over or assumed, for the user to see.
    pub warnings: Vec<String>,
}

impl Input {
    /// The bits, sign included, that every integer fits in, the parameter's too. At least 2.
    pub fn coord_bits(&self) -> u32 {
        let files = self.files.iter().flat_map(|file| &file.values);
        let parameter = self.parameter.iter().flat_map(|parameter| &parameter.values);
        files.chain(parameter).map(|&value| signed_bits(value)).fold(2, u32::max)
    }
}

/// Reads a problem's files, and its parameter as (flag, text, kind), onto one grid.
pub fn read(
    files: &[(Source, Shape)],
    parameter: Option<(&str, &str, ParameterKind)>,
    options: &ReadOptions,
) -> Result<Input, InputError> {
    let rounding = options.grid.as_deref().map(Grid::parse).transpose()?;
    let written = parameter.map(|(flag, text, kind)| Written::parse(flag, text, kind)).transpose()?;
    let mut drafts = Vec::new();
    for (source, shape) in files {
        drafts.push((formats::parse(source, &Request::new(*shape, options))?, shape.kind));
    }
    let mut warnings = unused_flags(files, options);
    warnings.extend(drafts.iter().flat_map(|(draft, _)| draft.warnings()));

    let with_coordinates = drafts.iter().filter(|(_, kind)| *kind != Kind::HalfPlanes);
    let grid = match &rounding {
        Some(grid) if with_coordinates.clone().next().is_some() => grid.clone(),
        _ => Grid::holding(
            (with_coordinates.flat_map(|(draft, _)| &draft.values))
                .chain(written.iter().flat_map(Written::coordinates)),
        ),
    };
    let finish = |(draft, kind): (Draft, Kind)| {
        let values = match (kind, &rounding) {
            (Kind::HalfPlanes, None) => place(&draft, |row| Grid::holding(row.iter())),
            _ => place(&draft, |_| rounding.as_ref().unwrap_or(&grid)),
        }?;
        check_records(&draft, kind, &values)?;
        Ok(Records { grid: grid.clone(), ..draft.finish(values) })
    };
    let files = drafts.into_iter().map(finish).collect::<Result<_, InputError>>()?;
    let parameter = written.map(|written| written.place(&grid)).transpose()?;
    Ok(Input { files, parameter, grid, warnings })
}

/// Reads the columns `names` of a table of integers, for a program that is no geometric problem.
pub fn read_columns(source: &Source, names: &[&str], options: &ReadOptions) -> Result<Input, InputError> {
    let shape = Shape { kind: Kind::Points, labels: Labels::Ignored };
    let draft = formats::parse(source, &Request { columns: names, ..Request::new(shape, options) })?;
    let grid = options.grid.as_deref().map(Grid::parse).transpose()?;
    if let (None, Some(at)) = (&grid, draft.values.iter().position(|value| value.exponent() < 0)) {
        return Err(draft.refuse(
            draft.line_of(at / draft.width()),
            format!("{} is not an integer", shown(&draft.values[at])),
            "this program takes integers; --grid STEP counts each number in multiples of STEP",
        ));
    }
    let grid = grid.unwrap_or_default();
    let (values, warnings) = (place(&draft, |_| &grid)?, draft.warnings().collect());
    Ok(Input { files: vec![draft.finish(values)], parameter: None, grid, warnings })
}

fn unused_flags(files: &[(Source, Shape)], options: &ReadOptions) -> Vec<String> {
    let shapes = || files.iter().map(|(_, shape)| shape);
    let mut warnings = Vec::new();
    if options.label.is_some() && shapes().all(|shape| shape.labels == Labels::Ignored) {
        warnings.push("--label has no effect: this problem takes no labels".into());
    }
    if (options.x.is_some() || options.y.is_some()) && shapes().all(|shape| shape.kind.columns()[0] != "x") {
        warnings.push("--x and --y have no effect: this problem has no columns x and y".into());
    }
    warnings
}

fn shown(value: &Decimal) -> String {
    quote(Grid::power_of_ten(value.exponent()).exact(&value.digits(), 1).as_str())
}

fn place<G: std::borrow::Borrow<Grid>>(
    draft: &Draft,
    grid_of: impl Fn(&[Decimal]) -> G,
) -> Result<Vec<i128>, InputError> {
    let mut values = Vec::with_capacity(draft.values.len());
    for (id, row) in draft.values.chunks(draft.width()).enumerate() {
        let grid = grid_of(row);
        let grid = grid.borrow();
        for value in row {
            values.push(grid.place(value).ok_or_else(|| {
                let (value, step, bits) = (shown(value), shown(grid.step()), limits::GRID_BITS);
                draft.refuse(
                    draft.line_of(id),
                    format!("{value} needs more than {bits} bits on a grid of step {step}"),
                    "pass --grid STEP to round every number to a multiple of a larger STEP",
                )
            })?);
        }
    }
    Ok(values)
}

/// Checks what was written, so that rounding hides no fault, and then what rounding made of it.
fn check_records(draft: &Draft, kind: Kind, values: &[i128]) -> Result<(), InputError> {
    const CORNERS: &str = "the columns are xmin, ymin, xmax, ymax; swap the two";
    let zero = &Decimal::ZERO;
    for (id, (row, placed)) in
        draft.values.chunks(draft.width()).zip(values.chunks(draft.width())).enumerate()
    {
        let (fault, help) = match (kind, row) {
            (Kind::Rectangles, [low, _, high, _]) if low > high => {
                (format!("xmin {} is above xmax {}", shown(low), shown(high)), CORNERS)
            }
            (Kind::Rectangles, [_, low, _, high]) if low > high => {
                (format!("ymin {} is above ymax {}", shown(low), shown(high)), CORNERS)
            }
            (Kind::Circles, [_, _, radius]) if radius < zero => {
                (format!("the radius {} is negative", shown(radius)), "a radius is 0 or more")
            }
            (Kind::HalfPlanes, [a, b, _]) if a == zero && b == zero => {
                ("a and b are both 0, which is no half-plane".into(), "remove the record")
            }
            (Kind::HalfPlanes, _) if placed[..2] == [0, 0] => {
                ("a and b both round to 0".into(), "give --grid a smaller step")
            }
            _ => continue,
        };
        return Err(draft.refuse(draft.line_of(id), fault, help));
    }
    Ok(())
}
