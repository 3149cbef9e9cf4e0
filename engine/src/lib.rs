//! One engine for MiniJinja, Tera and Jujutsu templates.
//!
//! It knows nothing of WebAssembly or JavaScript, and reaches the outside world only through [`Host`].

pub mod budget;
mod engine;
mod error;
mod host;
pub mod json;
pub mod number;
pub mod output;
mod parse_float;
#[cfg(feature = "regex")]
pub mod regex;
pub mod short_copy;
mod source;
pub mod suggest;
mod syntax_error;
pub mod text;
pub mod time;
mod unicode;
pub mod value;

#[cfg(feature = "jj")]
pub mod jj;
#[cfg(feature = "minijinja")]
pub mod minijinja;
#[cfg(feature = "template")]
pub mod template;
#[cfg(feature = "tera")]
pub mod tera;

pub use budget::Limits;
pub use engine::{Compiled, Engine, Extension, Inspection, Node};
pub use error::{Error, Kind, Result, Site};
pub use host::{Host, NoHost};
pub use source::{Source, Span};
pub use value::Value;
