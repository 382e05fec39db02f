//! Records whose shape only Python knows: here they are lists of fields.

use meshwright::compiler::movements::{Neighbours, Scan};
use meshwright::compiler::{Bool, Int, Maybe, Range, Record, Scalar};
use num_bigint::BigInt;
use pyo3::prelude::*;

#[derive(Clone, Copy)]
pub enum Field {
    Int(Int),
    Bool(Bool),
    Scalar(Scalar),
}

pub type Fields = Vec<Field>;

impl Field {
    /// A [`Value`], or a constant.
    pub fn of(object: &Bound<'_, PyAny>) -> PyResult<Field> {
        if let Ok(value) = object.cast::<Value>() {
            Ok(value.get().field)
        } else if let Ok(truth) = object.extract::<bool>() {
            Ok(Field::Bool(truth.into()))
        } else {
            Ok(Field::Int(object.extract::<BigInt>()?.into()))
        }
    }

    pub fn int(self) -> Int {
        match self {
            Field::Int(int) => int,
            Field::Bool(truth) => truth.into(),
            Field::Scalar(scalar) => scalar.into(),
        }
    }

    pub fn truth(self) -> Bool {
        if let Field::Bool(truth) = self { truth } else { self.int().ne(0) }
    }

    /// The same in a form that may come to differ between PEs.
    pub fn movable(self) -> Field {
        if let Field::Scalar(scalar) = self { Field::Int(scalar.into()) } else { self }
    }
}

impl Record for Field {
    fn map(&self, change: &mut dyn FnMut(Int) -> Int) -> Field {
        match self {
            Field::Int(int) => Field::Int(int.map(change)),
            Field::Bool(truth) => Field::Bool(truth.map(change)),
            Field::Scalar(scalar) => Field::Scalar(scalar.map(change)),
        }
    }
}

/// A field as Python holds it.
#[pyclass(frozen, module = "meshwright._native")]
pub struct Value {
    field: Field,
    #[pyo3(get)]
    kind: &'static str,
    #[pyo3(get)]
    least: BigInt,
    #[pyo3(get)]
    greatest: BigInt,
}

impl From<Field> for Value {
    fn from(field: Field) -> Value {
        let (kind, range) = match field {
            Field::Int(int) => ("Int", int.range()),
            Field::Bool(_) => ("Bool", Range::unsigned(1)),
            Field::Scalar(_) => ("Scalar", field.int().range()),
        };
        Value { field, kind, least: range.least().clone(), greatest: range.greatest().clone() }
    }
}

/// [`Record::fields`], which keeps each field's type and records nothing.
pub trait Flat {
    fn flat(&self) -> Fields;
}

macro_rules! flat {
    ($($(#[$($parameter:ident),+])? $type:ty: |$it:pat_param| $fields:expr;)*) => {$(
        impl$(<$($parameter: Flat),+>)? Flat for $type {
            fn flat(&self) -> Fields {
                let $it = self;
                $fields
            }
        }
    )*};
}

flat! {
    (): |()| Vec::new();
    Int: |int| vec![Field::Int(*int)];
    Bool: |truth| vec![Field::Bool(*truth)];
    Scalar: |scalar| vec![Field::Scalar(*scalar)];
    Fields: |fields| fields.clone();
    #[T] &T: |record| T::flat(record);
    #[A, B] (A, B): |(first, second)| [first.flat(), second.flat()].concat();
    #[R] Maybe<R>: |maybe| (maybe.present, &maybe.value).flat();
    #[R] Scan<R>: |scan| (&scan.before, (&scan.after, &scan.total)).flat();
    #[R] Neighbours<R>: |found| (&found.below, &found.above).flat();
}
