use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use crate::budget::{self, Limit};
use crate::number::Wide;
use crate::value::Map;
use crate::{Result, Source, Span, Value, error};

/// Reads JSON, keeping key order, `1.0` and 64-bit integers.
pub fn parse(text: &str) -> Result<Value> {
    read_with(text, |mut reader| ValueReader.deserialize(&mut reader).and_then(|value| reader.end().map(|()| value)))
}

/// Reads any number of JSON values, one after the other.
pub fn parse_many(text: &str) -> Result<Vec<Value>> {
    read_with(text, |reader| reader.into_iter().map(|document| document.map(|Document(value)| value)).collect())
}

type Reader<'a> = serde_json::Deserializer<serde_json::de::StrRead<'a>>;

fn read_with<T>(text: &str, read: fn(Reader) -> serde_json::Result<T>) -> Result<T> {
    if text.len() > budget::limits().context_size {
        return Err(Limit::ContextSize.exceeded());
    }
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let mut reader = serde_json::Deserializer::from_str(text);
    reader.disable_recursion_limit();
    read(reader).map_err(|cause| {
        let line_start: usize = text.split_inclusive('\n').take(cause.line().saturating_sub(1)).map(str::len).sum();
        let offset = line_start + cause.column().saturating_sub(1);
        let description = cause.to_string();
        let description = description.split(" at line ").next().unwrap_or_default();
        error!(Context, "the context is not valid JSON: {description}")
            .at(Span::new(offset, offset + 1))
            .within(&Source::new("<context>", text))
    })
}

/// Reads a context: a JSON object, or nothing at all.
pub fn parse_object(text: &str) -> Result<Value> {
    if text.trim_start_matches('\u{feff}').trim_ascii().is_empty() {
        return Ok(Map::default().into());
    }
    match parse(text)? {
        object @ Value::Map(_) => Ok(object),
        other => Err(error!(Context, "the context must be an object, not {}", other.kind_name())
            .hint(r#"give it a name: {"items": …}"#)),
    }
}

struct Document(Value);

impl<'de> de::Deserialize<'de> for Document {
    fn deserialize<D: de::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        ValueReader.deserialize(deserializer).map(Self)
    }
}

struct ValueReader;

impl<'de> DeserializeSeed<'de> for ValueReader {
    type Value = Value;

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

/// The budget remembers which limit it was, and reports it when it is settled.
fn over_budget<E: de::Error>(_: crate::Error) -> E {
    E::custom("over budget")
}

impl<'de> Visitor<'de> for ValueReader {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::None)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(Wide::from(i128::from(value)).into())
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_str<E>(self, value: &str) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let _level = budget::descend().map_err(over_budget)?;
        let mut items = Vec::new();
        while let Some(item) = access.next_element_seed(Self)? {
            budget::spend(1).map_err(over_budget)?;
            items.push(item);
        }
        Ok(items.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let _level = budget::descend().map_err(over_budget)?;
        let mut map = Map::default();
        while let Some((key, value)) = access.next_entry_seed(Self, Self)? {
            budget::spend(1).map_err(over_budget)?;
            map.insert(key, value);
        }
        Ok(map.into())
    }
}
