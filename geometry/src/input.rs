//! The one path from files to integers: parse each, choose a grid for all, check each record.

use crate::draft::Draft;
use crate::error::{Skipped, quote};
use crate::formats::{self, Request};
use crate::grid::signed_bits;
use crate::parameter::Written;
use crate::placing::{fault, place, shown};
use crate::{
    Grid, InputError, Kind, Labels, Parameter, ParameterKind, ReadOptions, Reading, Records, Schema, Source,
};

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
    /// How many records all its files have.
    pub fn records(&self) -> usize {
        self.files.iter().map(Records::len).sum()
    }

    /// The bits, sign included, that every integer fits in, the parameter's too. At least 2.
    pub fn coord_bits(&self) -> u32 {
        let files = self.files.iter().flat_map(|file| &file.values);
        let parameter = self.parameter.iter().flat_map(|parameter| &parameter.values);
        files.chain(parameter).map(|&value| signed_bits(value)).fold(2, u32::max)
    }

    /// Checks `premise`. With [`Reading::skip_invalid`], the geometries that break it are left out first.
    pub fn check(&mut self, premise: impl Fn(&Input) -> Result<(), InputError>) -> Result<(), InputError> {
        while let Err(mut error) = premise(self) {
            let culprits = error.culprits.take().ok_or(error)?;
            let file = &mut self.files[culprits.file];
            self.warnings.extend(leave_out(file, &culprits.records, &culprits.skipped)?);
        }
        Ok(())
    }
}

/// Reads a problem's files, and its parameter as (flag, text, kind), onto one grid.
pub fn read(
    files: &[(Source, Schema)],
    parameter: Option<(&str, &str, ParameterKind)>,
    options: &ReadOptions,
) -> Result<Input, InputError> {
    read_with(files, parameter, &options.clone().into())
}

/// [`read`], with every choice.
pub fn read_with(
    files: &[(Source, Schema)],
    parameter: Option<(&str, &str, ParameterKind)>,
    reading: &Reading,
) -> Result<Input, InputError> {
    let rounding = reading.options.grid.as_deref().map(Grid::parse).transpose()?;
    let written = parameter.map(|(flag, text, kind)| Written::parse(flag, text, kind)).transpose()?;
    let mut drafts = Vec::new();
    for (source, schema) in files {
        let request = Request { is_alone: files.len() == 1, ..Request::new(*schema, reading) };
        drafts.push((formats::parse(source, &request)?, schema.kind));
    }
    let all: Vec<_> = drafts.iter().map(|(draft, _)| draft).collect();
    let mut warnings = unused_flags(files.iter().map(|(_, schema)| *schema), &all, reading)?;
    warnings.extend(all.iter().flat_map(|draft| draft.warnings()));

    let with_coordinates = drafts.iter().filter(|(_, kind)| *kind != Kind::HalfPlanes);
    let grid = match &rounding {
        Some(grid) if with_coordinates.clone().next().is_some() => grid.clone(),
        _ => Grid::holding(
            (with_coordinates.flat_map(|(draft, _)| &draft.values))
                .chain(written.iter().flat_map(Written::coordinates)),
        ),
    };
    let integers = |(draft, kind): &(Draft, Kind)| {
        let placed = match (kind, &rounding) {
            (Kind::HalfPlanes, None) => place(draft, |row| Grid::holding(row.iter())),
            _ => place(draft, |_| rounding.as_ref().unwrap_or(&grid)),
        };
        placed.map_err(|wide| wide.refusal(draft, &all, rounding.is_some()))
    };
    let placed: Vec<_> = drafts.iter().map(integers).collect::<Result<_, _>>()?;
    let mut files = Vec::new();
    for ((draft, kind), values) in drafts.into_iter().zip(placed) {
        let (bad, skipped) = bad_records(&draft, kind, &values)?;
        let mut records = Records { grid: grid.clone(), file: files.len(), ..draft.finish(values) };
        warnings.extend(leave_out(&mut records, &bad, &skipped)?);
        files.push(records);
    }
    let parameter = written.map(|written| written.place(&grid)).transpose()?;
    Ok(Input { files, parameter, grid, warnings })
}

/// Reads the columns `names` of a table of integers, for a program that is no geometric problem.
pub fn read_columns(source: &Source, names: &[&str], options: &ReadOptions) -> Result<Input, InputError> {
    read_columns_with(source, names, &options.clone().into())
}

/// [`read_columns`], with every choice. No row is left out, since the later ones would move to other PEs.
pub fn read_columns_with(source: &Source, names: &[&str], reading: &Reading) -> Result<Input, InputError> {
    let schema = Schema { kind: Kind::Points, labels: Labels::Ignored };
    let request = Request { columns: names, is_geometric: false, ..Request::new(schema, reading) };
    let draft = formats::parse(source, &request)?;
    let grid = reading.options.grid.as_deref().map(Grid::parse).transpose()?;
    if let (None, Some(at)) = (&grid, draft.values.iter().position(|value| value.exponent() < 0)) {
        return Err(draft.refuse(
            draft.line_of(at / draft.width()),
            format!("{} is not an integer", shown(&draft.values[at])),
            "this program takes integers; --grid STEP counts each number in multiples of STEP",
        ));
    }
    let grid = grid.unwrap_or_default();
    let values = place(&draft, |_| &grid).map_err(|wide| wide.refusal(&draft, &[&draft], true))?;
    let warnings = draft.warnings().collect();
    Ok(Input { files: vec![draft.finish(values)], parameter: None, grid, warnings })
}

fn unused_flags(
    mut schemas: impl Iterator<Item = Schema> + Clone,
    drafts: &[&Draft],
    reading: &Reading,
) -> Result<Vec<String>, InputError> {
    let is_unused = |flag: &str| drafts.iter().all(|draft| !draft.obeyed.contains(&flag));
    if let Some(name) = reading.geometry.as_deref().filter(|_| is_unused("--geometry")) {
        let message = format!("no table has a column {} that can give these records", quote(name));
        return Err(InputError::new("--geometry", message, "check the name, or leave out the flag"));
    }
    let options = &reading.options;
    let has_depth = schemas.clone().any(|schema| schema.kind == Kind::PointsUpTo4D);
    let unused = [
        (
            options.label.is_some() && schemas.all(|schema| schema.labels == Labels::Ignored),
            "--label has no effect: this problem takes no labels",
        ),
        (
            (options.x.is_some() || options.y.is_some()) && is_unused("--x"),
            "--x and --y have no effect: the records do not come from columns x and y",
        ),
        (
            (reading.z.is_some() || reading.w.is_some()) && is_unused("--z"),
            if has_depth {
                "--z and --w have no effect: the records do not come from columns of numbers"
            } else {
                "--z and --w have no effect: this problem is in the plane"
            },
        ),
    ];
    if !reading.minimize.is_empty() && !has_depth {
        return Err(InputError::new("--minimize", "it is only for the columns of `maxima`", "leave it out"));
    }
    Ok(unused.into_iter().filter(|(is_so, _)| *is_so).map(|(_, warning)| warning.into()).collect())
}

/// The records that break a premise of their own, if they may be left out.
fn bad_records(draft: &Draft, kind: Kind, values: &[i128]) -> Result<(Vec<usize>, Skipped), InputError> {
    let (mut bad, mut skipped) = (Vec::new(), Skipped::default());
    for (id, (written, placed)) in
        draft.values.chunks(draft.width()).zip(values.chunks(draft.width())).enumerate()
    {
        let Some((fault, help)) = fault(kind, written, placed) else { continue };
        let error = draft.refuse(draft.line_of(id), fault, help);
        if !draft.records.skips_invalid {
            return Err(error.skippable());
        }
        bad.push(id);
        skipped.add(error, || draft.records.line_name(draft.line_of(id)));
    }
    Ok((bad, skipped))
}

/// Drops records, and gives the warnings. Some must remain.
fn leave_out(file: &mut Records, positions: &[usize], skipped: &Skipped) -> Result<Vec<String>, InputError> {
    let Some(fault) = skipped.first_fault() else { return Ok(Vec::new()) };
    file.leave_out(positions);
    if file.is_empty() { Err(fault.leaving_nothing()) } else { Ok(skipped.warnings(file.name()).collect()) }
}
