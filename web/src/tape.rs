//! Reads values that JavaScript has written straight into memory. `web/js/tape.ts` is the other half.

use std::cell::RefCell;

use triptych_engine::Value;
use triptych_engine::number::Wide;
use triptych_engine::value::{HostFunction, Map, Unread};
use wasm_bindgen::prelude::*;

/// A larger tape is freed once it is read, so that the render can use its memory.
const LARGEST_KEPT: usize = 64 << 10;
/// In place of a key's number, says that the key itself follows.
const NEW_KEY: usize = u32::MAX as usize;

struct Tape {
    bytes: Vec<u8>,
    /// Empty between reads, and kept for its room.
    keys: Vec<Value>,
}

thread_local! {
    static TAPE: RefCell<Tape> = const { RefCell::new(Tape { bytes: Vec::new(), keys: Vec::new() }) };
}

/// Makes the tape at least this long, keeping what is on it, and returns its address.
/// If that length is kept, the address holds until a longer one is asked for.
#[wasm_bindgen(js_name = reserveTape)]
pub fn reserve(length: usize) -> usize {
    TAPE.with_borrow_mut(|Tape { bytes: tape, .. }| {
        if tape.len() < length {
            tape.reserve_exact(length - tape.len());
            tape.resize(length, 0);
        } else if length <= LARGEST_KEPT && tape.len() > LARGEST_KEPT {
            *tape = tape[..length].to_vec();
        }
        tape.as_mut_ptr() as usize
    })
}

/// `start` is above zero only if a getter renders while an outer value is being written.
/// `None` if the lists and maps would take more than `memory` bytes.
pub fn read(start: usize, memory: usize) -> Option<Value> {
    TAPE.with_borrow_mut(|Tape { bytes, keys }| {
        let value = Reader { rest: &bytes[start..], keys, items_left: memory / size_of::<Value>() }.value();
        keys.clear();
        if start == 0 && bytes.len() > LARGEST_KEPT {
            (*bytes, *keys) = Default::default();
        }
        value
    })
}

struct Reader<'t> {
    rest: &'t [u8],
    keys: &'t mut Vec<Value>,
    items_left: usize,
}

impl<'t> Reader<'t> {
    #[inline(always)]
    fn take(&mut self, length: usize) -> &'t [u8] {
        assert!(length <= self.rest.len(), "a whole tape");
        let taken;
        // SAFETY: as just checked. The checked function would stay a call in a build for size.
        (taken, self.rest) = unsafe { self.rest.split_at_unchecked(length) };
        taken
    }

    #[inline(always)]
    fn bytes<const N: usize>(&mut self) -> [u8; N] {
        // SAFETY: there are that many.
        unsafe { *self.take(N).as_ptr().cast() }
    }

    #[inline(always)]
    fn count(&mut self) -> usize {
        u32::from_le_bytes(self.bytes()) as usize
    }

    #[inline(always)]
    fn text(&mut self) -> &'t str {
        let length = self.count();
        // SAFETY: the other half writes only whole texts, as UTF-8, and replaces lone surrogates.
        unsafe { std::str::from_utf8_unchecked(self.take(length)) }
    }

    fn value(&mut self) -> Option<Value> {
        let mut value = Value::None;
        self.fill(&mut value).map(|()| value)
    }

    /// Makes the value where it will stay, because moving one that was just made is slow. `place` owns nothing.
    fn fill(&mut self, place: &mut Value) -> Option<()> {
        macro_rules! put(($value:expr) => (std::mem::forget(std::mem::replace(place, $value))));
        match self.bytes() {
            [b'u'] => put!(Value::UNDEFINED),
            [b'n'] => put!(Value::None),
            [flag @ (b't' | b'f')] => put!(Value::Bool(flag == b't')),
            [b'i'] => put!(Value::Int(i32::from_le_bytes(self.bytes()).into())),
            [b'I'] => put!(Value::Int(f64::from_le_bytes(self.bytes()) as i64)),
            [b'd'] => put!(f64::from_le_bytes(self.bytes()).into()),
            [b's'] => put!(self.text().into()),
            [b'U'] => {
                let count = self.count();
                put!(crate::transcode::narrow(self.take(2 * count + crate::transcode::PADDING), count).into());
            }
            [kind @ (b'l' | b'r' | b'p' | b'm')] => self.fill_container(kind, place)?,
            [kind] => put!(self.rare(kind)),
        }
        Some(())
    }

    #[inline(never)]
    fn rare(&mut self, kind: u8) -> Value {
        match kind {
            b'w' => Wide { negative: self.bytes() == [1], magnitude: u128::from_le_bytes(self.bytes()) }.into(),
            b'S' => Value::safe(self.text()),
            b'c' => Value::object(HostFunction(self.count() as u32)),
            _ => Value::object(Unread { size: self.count(), is_list: kind == b'[' }),
        }
    }

    #[inline(never)]
    fn fill_container(&mut self, kind: u8, place: &mut Value) -> Option<()> {
        let count = self.count();
        self.items_left = self.items_left.checked_sub(if matches!(kind, b'l' | b'p') { count } else { 2 * count })?;
        place.set(match kind {
            b'r' => {
                let mut entries = Vec::with_capacity(count);
                for _ in 0..count {
                    let entry = entries.push_mut((self.key(), Value::None));
                    self.fill(&mut entry.1)?;
                }
                Map::from_unique(entries).into()
            }
            b'm' => {
                let mut map = Map::default();
                for _ in 0..count {
                    map.insert(self.value()?, self.value()?);
                }
                map.into()
            }
            _ => {
                let mut items = vec![Value::UNDEFINED; count];
                for position in 0..if kind == b'p' { self.count() } else { count } {
                    let position = if kind == b'p' { self.count() } else { position };
                    self.fill(&mut items[position])?;
                }
                items.into()
            }
        });
        Some(())
    }

    #[inline(always)]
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
