//! Drops values of any depth on a bounded stack.

use std::cell::{Cell, RefCell};

use super::Value;

const DEEPEST: usize = 64;

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static ANY_POSTPONED: Cell<bool> = const { Cell::new(false) };
    static POSTPONED: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) };
}

/// One container that is being dropped.
pub struct Level(());

impl Level {
    #[inline(always)]
    pub fn enter() -> Self {
        DEPTH.set(DEPTH.get() + 1);
        Self(())
    }
}

impl Drop for Level {
    #[inline(always)]
    fn drop(&mut self) {
        if DEPTH.get() == 1 && ANY_POSTPONED.get() {
            drop_postponed();
        }
        DEPTH.set(DEPTH.get() - 1);
    }
}

/// Drops what a value owns now or, if many containers are being dropped around it, after the outermost.
#[inline(always)]
pub fn release(value: &mut Value) {
    if !value.owns_nothing() {
        if DEPTH.get() < DEEPEST { *value = Value::None } else { postpone(value) }
    }
}

#[cold]
fn postpone(value: &mut Value) {
    ANY_POSTPONED.set(true);
    POSTPONED.with_borrow_mut(|postponed| postponed.push(std::mem::take(value)));
}

#[cold]
fn drop_postponed() {
    while let Some(value) = POSTPONED.with_borrow_mut(Vec::pop) {
        drop(value);
    }
    ANY_POSTPONED.set(false);
}
