//! JSON to values and back.

mod read;
mod write;

pub use read::{parse, parse_many, parse_object};
pub use write::{Style, write_string};
