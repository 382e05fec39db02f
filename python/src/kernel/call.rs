//! The arguments of one operation, taken in order, and the ways to give its result.
//!
//! The compiler's functions cannot fail, so an exception of Python's unwinds through them to [`caught`](crate::errors::caught).

use std::{any::Any, cell::Cell, sync::Arc};

use meshwright::compiler::{Bool, Int, Maybe, Range, Scalar};
use num_bigint::BigInt;
use pyo3::exceptions::PyTypeError;
use pyo3::types::PyTuple;
use pyo3::{IntoPyObjectExt, prelude::*};

use super::fields::{Field, Fields, Flat, Value};
use crate::errors::OrUnwind;

pub type Object<'py> = Bound<'py, PyAny>;

/// Something of the compiler's that Python only keeps and hands back.
#[pyclass(frozen, module = "meshwright._native")]
pub struct Handle(Arc<dyn Any + Send + Sync>);

pub struct Call<'py> {
    arguments: Bound<'py, PyTuple>,
    taken: Cell<usize>,
}

fn expected<T>(what: &str) -> T {
    Err(PyTypeError::new_err(format!("expected {what}"))).or_unwind()
}

fn fields_of(list: &Object<'_>) -> Fields {
    list.try_iter().or_unwind().map(|item| Field::of(&item.or_unwind()).or_unwind()).collect()
}

fn movable(list: &Object<'_>) -> Fields {
    fields_of(list).into_iter().map(Field::movable).collect()
}

fn values(record: impl Flat) -> Vec<Value> {
    record.flat().into_iter().map(Value::from).collect()
}

impl<'py> Call<'py> {
    pub fn new(arguments: Bound<'py, PyTuple>) -> Self {
        Call { arguments, taken: Cell::new(0) }
    }

    fn next(&self) -> Object<'py> {
        self.arguments.get_item(self.taken.replace(self.taken.get() + 1)).or_unwind()
    }

    /// A number, a truth or a text that is known while tracing.
    pub fn plain<T: FromPyObjectOwned<'py>>(&self) -> T {
        self.next().extract::<T>().map_err(Into::into).or_unwind()
    }

    pub fn range(&self) -> Range {
        Range::new(self.plain::<BigInt>(), self.plain::<BigInt>())
    }

    /// The item of `choices` that the argument numbers.
    pub fn one_of<T: Copy>(&self, choices: &[T]) -> T {
        choices[self.plain::<usize>()]
    }

    pub fn int(&self) -> Int {
        Field::of(&self.next()).or_unwind().int()
    }

    pub fn truth(&self) -> Bool {
        Field::of(&self.next()).or_unwind().truth()
    }

    pub fn scalar(&self) -> Scalar {
        let object = self.next();
        match object
            .extract::<i32>()
            .map_or_else(|_| Field::of(&object), |number| Ok(Field::Scalar(number.into())))
        {
            Ok(Field::Scalar(scalar)) => scalar,
            _ => expected("a scalar"),
        }
    }

    pub fn record(&self) -> Fields {
        movable(&self.next())
    }

    /// A record whose scalars stay scalars.
    pub fn argument_record(&self) -> Fields {
        fields_of(&self.next())
    }

    pub fn maybe(&self) -> Maybe<Fields> {
        split(self.record())
    }

    pub fn maybe_int(&self) -> Maybe<Int> {
        Maybe::new(self.truth(), self.int())
    }

    pub fn function(&self) -> Function<'py> {
        Function(self.next())
    }

    pub fn less(&self) -> impl Fn(&Fields, &Fields) -> Bool {
        let less = self.function();
        move |one, other| less.call((one, other))[0].truth()
    }

    pub fn combine(&self) -> impl Fn(&Fields, &Fields) -> Fields {
        let combine = self.function();
        move |one, other| combine.call((one, other))
    }

    pub fn kept<T: Any + Send + Sync>(&self) -> Arc<T> {
        let handle = self.plain::<Bound<'py, Handle>>();
        handle.get().0.clone().downcast().unwrap_or_else(|_| expected("another handle"))
    }

    /// A list of [`Value`]s.
    pub fn give(&self, record: impl Flat) -> Object<'py> {
        self.tell(values(record))
    }

    pub fn keep<T: Any + Send + Sync>(&self, thing: T) -> Object<'py> {
        self.tell(Handle(Arc::new(thing)))
    }

    pub fn tell(&self, result: impl IntoPyObject<'py>) -> Object<'py> {
        result.into_bound_py_any(self.arguments.py()).or_unwind()
    }
}

/// A record whose first field says whether the rest is present.
pub fn split(mut fields: Fields) -> Maybe<Fields> {
    Maybe::new(fields.remove(0).truth(), fields)
}

/// A function of Python's from the fields of all its arguments to those of its result.
pub struct Function<'py>(Object<'py>);

impl Function<'_> {
    pub fn call(&self, arguments: impl Flat) -> Fields {
        movable(&self.0.call1((values(arguments),)).or_unwind())
    }
}
