//! Holds the last output until JavaScript has read it out of memory.

use std::cell::RefCell;

use wasm_bindgen::prelude::*;

/// A larger buffer is not worth keeping for the next render.
const LARGEST_KEPT: usize = 4 << 20;

struct Outbox {
    /// The text's address, its length in bytes, and whether it is ASCII.
    label: [u32; 3],
    text: String,
    widened: usize,
}

thread_local! {
    static OUTBOX: RefCell<Outbox> = const { RefCell::new(Outbox { label: [0; 3], text: String::new(), widened: 0 }) };
}

pub fn take_buffer() -> String {
    let mut text = OUTBOX.with_borrow_mut(|outbox| std::mem::take(&mut outbox.text));
    text.clear();
    if text.capacity() > LARGEST_KEPT { String::new() } else { text }
}

/// Keeps the larger of this buffer and its own.
pub fn offer(mut buffer: Vec<u8>) {
    buffer.clear();
    OUTBOX.with_borrow_mut(|Outbox { text, .. }| {
        if (text.capacity()..=LARGEST_KEPT).contains(&buffer.capacity()) {
            *text = String::from_utf8(buffer).unwrap_or_default();
        }
    });
}

/// Returns the address of the label.
pub fn post(text: String) -> usize {
    OUTBOX.with_borrow_mut(|outbox| {
        *outbox = Outbox { label: [text.as_ptr() as u32, text.len() as u32, text.is_ascii().into()], text, widened: 0 };
        outbox.label.as_ptr() as usize
    })
}

/// Puts the next part of the text into the buffer of UTF-16, and returns its length. At the end that is 0.
#[wasm_bindgen(js_name = widenOutput)]
pub fn widen() -> usize {
    OUTBOX.with_borrow_mut(|outbox| {
        let (read, written) = crate::transcode::widen(&outbox.text[outbox.widened..]);
        outbox.widened += read;
        written
    })
}
