//! Reads values that JavaScript has written straight into memory. `web/js/tape.ts` is the other half.

use std::cell::RefCell;

use triptych_engine::number::Wide;
use triptych_engine::value::{HostFunction, Map, Unread};
use triptych_engine::{Result, Value, budget};
use wasm_bindgen::prelude::*;

/// A larger tape is freed once it is read, so that the render can use its memory.
const LARGEST_KEPT: usize = 64 << 10;
/// In place of a key's number, says that the key itself follows.
const NEW_KEY: usize = u32::MAX as usize;

thread_local! {
    static TAPE: RefCell<Vec<u8>> = RefCell::default();
}

/// Makes the tape at least this long, keeping what is on it, and returns its address.
#[wasm_bindgen(js_name = reserveTape)]
pub fn reserve(length: usize) -> usize {
    TAPE.with_borrow_mut(|tape| {
        if tape.len() < length {
            tape.reserve_exact(length - tape.len());
            tape.resize(length, 0);
        }
        tape.as_mut_ptr() as usize
    })
}

/// Moves `count` units from the buffer of UTF-16 to an address on the tape, and returns the number of bytes.
#[wasm_bindgen(js_name = narrowOntoTape)]
pub fn narrow(count: usize, address: usize) -> usize {
    TAPE.with_borrow_mut(|tape| {
        let start = address - tape.as_ptr() as usize;
        crate::transcode::narrow(count, &mut tape[start..])
    })
}

/// `start` is above zero only if a getter renders while an outer value is being written.
pub fn read(start: usize) -> Result<Value> {
    TAPE.with_borrow_mut(|tape| {
        let value = Reader { rest: &tape[start..], keys: Vec::new() }.value();
        if start == 0 && tape.len() > LARGEST_KEPT {
            *tape = Vec::new();
        }
        value
    })
}

struct Reader<'t> {
    rest: &'t [u8],
    keys: Vec<Value>,
}

impl<'t> Reader<'t> {
    #[inline(always)]
    fn bytes<const N: usize>(&mut self) -> [u8; N] {
        let (bytes, rest) = self.rest.split_first_chunk().expect("a whole tape");
        self.rest = rest;
        *bytes
    }

    #[inline(always)]
    fn count(&mut self) -> usize {
        u32::from_le_bytes(self.bytes()) as usize
    }

    fn text(&mut self) -> &'t str {
        let length = self.count();
        let (bytes, rest) = self.rest.split_at(length);
        self.rest = rest;
        // SAFETY: the other half writes only whole texts, as UTF-8, and replaces lone surrogates.
        unsafe { std::str::from_utf8_unchecked(bytes) }
    }

    fn value(&mut self) -> Result<Value> {
        Ok(match self.bytes() {
            [b'u'] => Value::UNDEFINED,
            [b'n'] => Value::None,
            [b't'] => true.into(),
            [b'f'] => false.into(),
            [b'i'] => Value::Int(i32::from_le_bytes(self.bytes()).into()),
            [b'I'] => Value::Int(f64::from_le_bytes(self.bytes()) as i64),
            [b'd'] => f64::from_le_bytes(self.bytes()).into(),
            [b'w'] => Wide { negative: self.bytes() == [1], magnitude: u128::from_le_bytes(self.bytes()) }.into(),
            [b's'] => self.text().into(),
            [b'S'] => Value::safe(self.text()),
            [b'c'] => Value::object(HostFunction(self.count() as u32)),
            [kind @ (b'[' | b'{')] => Value::object(Unread { size: self.count(), is_list: kind == b'[' }),
            [kind] => self.container(kind)?,
        })
    }

    fn container(&mut self, kind: u8) -> Result<Value> {
        let count = self.count();
        budget::reserve_items(count)?;
        Ok(match kind {
            b'l' => {
                let mut items = Vec::with_capacity(count);
                for _ in 0..count {
                    items.push(self.value()?);
                }
                items.into()
            }
            b'r' => {
                let mut entries = Vec::with_capacity(count);
                for _ in 0..count {
                    entries.push((self.key(), self.value()?));
                }
                Map::from_unique(entries).into()
            }
            b'p' => {
                let mut items = vec![Value::UNDEFINED; count];
                for _ in 0..self.count() {
                    let position = self.count();
                    items[position] = self.value()?;
                }
                items.into()
            }
            _ => {
                let mut map = Map::default();
                for _ in 0..count {
                    map.insert(self.value()?, self.value()?);
                }
                map.into()
            }
        })
    }

    fn key(&mut self) -> Value {
        match self.count() {
            NEW_KEY => {
                let key = Value::from(self.text());
                self.keys.push(key.clone());
                key
            }
            known => self.keys[known].clone(),
        }
    }
}
