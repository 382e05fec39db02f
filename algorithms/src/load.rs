//! Loads records into an image's inputs, in file order and as they are.

use meshwright_geometry::{Input, Records, premise};
use meshwright_isa::{Column, Image, Plane, Port};

use crate::setup::{self, ARRANGEMENT_NOTE, COORD_BITS_NOTE, DIMENSIONS_NOTE, LABELS_NOTE};
use crate::{Arrangement, Problem, ProblemError};

impl Problem {
    /// The registers to load so that `image`, which was compiled for this problem, solves `input`.
    pub fn load(&self, image: &Image, input: &Input) -> Result<Vec<Plane>, ProblemError> {
        self.check_fit(image, input)?;
        let columns: Result<Vec<_>, _> =
            image.inputs.iter().map(|port| self.column(image, port, input)).collect();
        Ok(image.planes(&columns?))
    }

    /// The most records that `image`, which was compiled for this problem, takes.
    pub fn capacity(&self, image: &Image) -> usize {
        if image.notes.get(ARRANGEMENT_NOTE).map(String::as_str) == Arrangement::Row.flag() {
            return image.machine.cols as usize;
        }
        let pes_per_record =
            self.method_of(image).map_or(self.pes_per_record, |method| self.pes_per_record_in(method));
        image.machine.virtual_pes() / pes_per_record
    }

    fn check_fit(&self, image: &Image, input: &Input) -> Result<(), ProblemError> {
        let (machine, needed) = (&image.machine, input.coord_bits());
        let noted = |name: &str| image.notes.get(name).and_then(|number| number.parse::<u32>().ok());
        if let Some(width) = noted(DIMENSIONS_NOTE).filter(|&width| (width as usize) < input.files[0].width())
        {
            let message =
                format!("has points in {} dimensions, and the program takes {width}", input.files[0].width());
            return Err(input.files[0].refuse(message, "compile it again").into());
        }
        if let Some(bits) = noted(COORD_BITS_NOTE).filter(|&bits| bits < needed) {
            let fits = |value: &i128| [0, -1].contains(&(value >> bits.saturating_sub(1)));
            let first_too_wide = |file: &Records| file.rows().position(|row| !row.iter().all(fits));
            let found = input.files.iter().find_map(|file| Some((file, first_too_wide(file)?)));
            let place = found.map(|(file, at)| format!("; the first too wide is {}", file.describe(at)));
            let message = format!(
                "has numbers that need {needed} bits on their grid, and the program takes {bits}{}",
                place.unwrap_or_default()
            );
            let file = found.map_or(&input.files[0], |(file, _)| file);
            return Err(file
                .refuse(message, format!("use --coord-bits {needed}, or a coarser --grid"))
                .into());
        }
        let records = input.records();
        let arranged = |arrangement: Arrangement| {
            image.notes.get(ARRANGEMENT_NOTE).map(String::as_str) == arrangement.flag()
        };
        if arranged(Arrangement::Row) && records > machine.cols as usize {
            let message = format!("{records} records do not fit the first row of a {machine}");
            return Err(ProblemError::request(
                message,
                format!("use --mesh {0}x{0}", records.next_power_of_two()),
            ));
        }
        let method = self.method_of(image);
        let pes_per_record = method.map_or(self.pes_per_record, |method| self.pes_per_record_in(method));
        // An image that names no method follows the first.
        let method = method.unwrap_or(&self.methods[0]);
        if let Some(fault) = (method.refuses)(input) {
            let message = format!("the image's method, `{}`, does not take {fault}", method.name);
            let able = self.methods.iter().find(|method| (method.refuses)(input).is_none());
            let help = able.map_or("compile it with another --method".into(), |able| {
                format!("compile it with --method {}", able.name)
            });
            return Err(ProblemError::request(message, help));
        }
        if !arranged(Arrangement::Row) && records * pes_per_record > machine.virtual_pes() {
            return Err(self.too_large(
                image.machine.network,
                records,
                pes_per_record,
                &format!("the image is for a {machine}"),
            ));
        }
        let file = &input.files[0];
        if let Some(flag) = image.notes.get(ARRANGEMENT_NOTE).filter(|_| file.label_count() > 1) {
            let message = format!("has {} labels, and {flag} takes one set of points", file.label_count());
            return Err(file.refuse(message, format!("leave out {flag}")).into());
        }
        if image.notes.contains_key(LABELS_NOTE) && file.is_labelled() {
            return Err(file.refuse("has labels, and the program takes none", "compile it again").into());
        }
        if arranged(Arrangement::Sorted) {
            premise::sorted(file)?;
        }
        Ok(())
    }

    fn column(&self, image: &Image, port: &Port, input: &Input) -> Result<Column, ProblemError> {
        let name = port.name.as_str();
        let each_record = |value: &dyn Fn(&Records, usize) -> i128| -> Vec<i128> {
            input.files.iter().flat_map(|file| (0..file.len()).map(move |id| value(file, id))).collect()
        };
        let in_every_pe = |count: usize| vec![count as i128; image.machine.virtual_pes()];
        let place_in = |names: &[&str]| names.iter().position(|known| *known == name);
        let values = if let Some(k) = place_in(setup::columns(self.files[0])) {
            // The complement turns the order round, and needs no more bits.
            each_record(&|file, id| match (
                file.row(id)[k % file.width()],
                file.is_minimized(k % file.width()),
            ) {
                (value, true) => !value,
                (value, false) => value,
            })
        } else if let Some(k) = place_in(&setup::PARAMETER) {
            input.parameter.iter().filter_map(|parameter| parameter.values.get(k).copied()).collect()
        } else if let Some(k) = place_in(&setup::QUERY) {
            let number = input.parameter.as_ref().and_then(|parameter| parameter.values.get(k).copied());
            vec![number.unwrap_or(0); image.machine.virtual_pes()]
        } else {
            match name {
                setup::PRESENT => each_record(&|_, _| 1),
                setup::RECORDS => in_every_pe(input.records()),
                setup::FIRST_RECORDS => in_every_pe(input.files[0].len()),
                setup::SECOND => each_record(&|file, _| i128::from(!std::ptr::eq(file, &input.files[0]))),
                setup::LABEL => each_record(&|file, id| file.label_of(id) as i128),
                setup::LABELLED => each_record(&|file, _| file.is_labelled().into()),
                setup::POLYGON => each_record(&|file, id| {
                    file.ring_of(id).map_or(file.label_of(id), |ring| ring.polygon) as i128
                }),
                setup::RING_START => each_record(&|file, id| {
                    file.ring_of(id).is_some_and(|ring| ring.records.start == id).into()
                }),
                setup::PARAMETER_GIVEN => vec![input.parameter.is_some().into()],
                _ => {
                    let message =
                        format!("the image has an input `{name}`, which `{}` does not give", self.name);
                    return Err(ProblemError::request(message, "compile it again"));
                }
            }
        };
        let mut column = Column::new(port, &image.machine);
        for (row, value) in values.into_iter().enumerate() {
            column.set(row, value).map_err(|error| ProblemError::request(error.message, error.help))?;
        }
        Ok(column)
    }
}
