//! Holds the last output until JavaScript has read it out of memory.

use std::cell::RefCell;

/// A larger buffer is not worth keeping for the next render.
const LARGEST_KEPT: usize = 1 << 20;

#[derive(Default)]
struct Outbox {
    /// The text's address and its length in bytes.
    label: [u32; 2],
    text: String,
}

thread_local! {
    static OUTBOX: RefCell<Outbox> = RefCell::default();
}

pub fn take_buffer() -> String {
    let mut text = OUTBOX.with_borrow_mut(|outbox| std::mem::take(&mut outbox.text));
    text.clear();
    if text.capacity() > LARGEST_KEPT { String::new() } else { text }
}

/// Returns the address of the label.
pub fn post(text: String) -> usize {
    OUTBOX.with_borrow_mut(|outbox| {
        *outbox = Outbox { label: [text.as_ptr() as u32, text.len() as u32], text };
        outbox.label.as_ptr() as usize
    })
}
