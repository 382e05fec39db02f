//! What a problem's result holds, and the way to it from a run's outputs.

use meshwright_geometry::{Input, Records};
use serde_json::Value;

use crate::decode::Decoder;

/// The form of a problem's result, which is a JSON object.
#[derive(Clone, Copy, Debug)]
pub struct Answer {
    /// Its fields for the manual, in Markdown.
    pub about: &'static str,
    /// Each that it may have.
    pub fields: &'static [Field],
    /// From the outputs of the kernels. A method may have its own.
    pub decode: Decoder,
}

/// A field of a result, with what ties it to the input. The mesh knows only positions, which are not the files' ids
/// where records were left out.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    name: &'static str,
    ids: Ids,
    items: Items,
}

/// Which of a field's numbers are ids in the first file.
#[derive(Clone, Copy, Debug)]
enum Ids {
    None,
    /// At any depth.
    All,
    /// Those at this JSON pointer in each item.
    InEach(&'static str),
}

/// What a list has an item for.
#[derive(Clone, Copy, Debug)]
enum Items {
    Unrelated,
    RecordsOfFirstFile,
    RecordsOfLastFile,
    Labels,
}

impl Field {
    /// One that holds no ids.
    pub const fn plain(name: &'static str) -> Field {
        Field { name, ids: Ids::None, items: Items::Unrelated }
    }

    /// One whose numbers are all ids in the first file.
    pub const fn ids(name: &'static str) -> Field {
        Field { ids: Ids::All, ..Field::plain(name) }
    }

    /// A list whose items have such ids at a JSON pointer.
    pub const fn ids_in_each(name: &'static str, pointer: &'static str) -> Field {
        Field { ids: Ids::InEach(pointer), ..Field::plain(name) }
    }

    /// As a list with an item for each record of the first file.
    pub const fn per_record(self) -> Field {
        Field { items: Items::RecordsOfFirstFile, ..self }
    }

    /// As a list with an item for each record of the last file.
    pub const fn per_query(self) -> Field {
        Field { items: Items::RecordsOfLastFile, ..self }
    }

    /// As a list with an item for each label of the first file.
    pub const fn per_label(self) -> Field {
        Field { items: Items::Labels, ..self }
    }

    /// A record or a label that was left out gets null in a list that goes by position.
    fn renumber(&self, value: &mut Value, first: &Records, last: &Records) {
        match self.ids {
            Ids::None => {}
            Ids::All => to_ids(value, first),
            Ids::InEach(pointer) => {
                items(value).filter_map(|item| item.pointer_mut(pointer)).for_each(|ids| to_ids(ids, first));
            }
        }
        let by_id = |file: &Records| (0..file.id_count()).map(|id| file.position_of(id)).collect();
        let positions: Vec<_> = match self.items {
            Items::Unrelated => return,
            Items::RecordsOfFirstFile => by_id(first),
            Items::RecordsOfLastFile => by_id(last),
            Items::Labels => first.file_labels().collect(),
        };
        if let Value::Array(list) = value {
            let mut item = |position: Option<usize>| list.get_mut(position?).map(Value::take);
            *list = positions.into_iter().map(|position| item(position).unwrap_or_default()).collect();
        }
    }
}

impl Answer {
    /// Puts `result` in the ids of the files.
    pub fn renumber(&self, input: &Input, result: &mut Value) {
        let (first, last) = (&input.files[0], &input.files[input.files.len() - 1]);
        let has_gaps = input.files.iter().any(Records::is_renumbered)
            || first.file_labels().any(|label| label.is_none());
        for (name, value) in result.as_object_mut().into_iter().flatten() {
            let field = self.fields.iter().find(|field| field.name == name);
            debug_assert!(field.is_some(), "`{name}` is not among the answer's fields");
            field.filter(|_| has_gaps).into_iter().for_each(|field| field.renumber(value, first, last));
        }
    }
}

fn items(list: &mut Value) -> impl Iterator<Item = &mut Value> {
    list.as_array_mut().into_iter().flatten()
}

fn to_ids(value: &mut Value, file: &Records) {
    match value.as_u64() {
        Some(position) => *value = file.id_of(position as usize).into(),
        None => items(value).for_each(|item| to_ids(item, file)),
    }
}
