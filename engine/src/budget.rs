//! The limits, and the budget that enforces them.
//!
//! The budget belongs to the thread, so that comparing and hashing values can draw on it although their
//! signatures have no room for it. Once overdrawn it stays overdrawn: code that cannot fail gives up early,
//! and the next check reports the limit.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use serde::Deserialize;

use crate::{Error, Result, error};

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct Limits {
    pub source_size: usize,
    pub context_size: usize,
    pub context_depth: usize,
    pub nesting: usize,
    pub call_depth: usize,
    pub steps: u64,
    pub output_size: usize,
    pub memory: usize,
    pub regex_size: usize,
    pub expansion: usize,
}

impl Limits {
    pub const DEFAULT: Self = Self {
        source_size: 2 << 20,
        context_size: 64 << 20,
        context_depth: 500,
        nesting: 150,
        call_depth: 250,
        steps: 50_000_000,
        output_size: 64 << 20,
        memory: 256 << 20,
        regex_size: 2 << 20,
        expansion: 500_000,
    };
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    SourceSize,
    ContextSize,
    ContextDepth,
    Nesting,
    CallDepth,
    Steps,
    OutputSize,
    Memory,
    RegexSize,
    Expansion,
}

impl Limit {
    #[cold]
    pub fn exceeded(self) -> Error {
        let limits = limits();
        let (what, option, value, unit) = match self {
            Self::SourceSize => ("source size", "sourceSize", limits.source_size as u64, "bytes"),
            Self::ContextSize => ("context size", "contextSize", limits.context_size as u64, "bytes"),
            Self::ContextDepth => ("value depth", "contextDepth", limits.context_depth as u64, "levels"),
            Self::Nesting => ("syntax nesting", "nesting", limits.nesting as u64, "levels"),
            Self::CallDepth => ("call and include depth", "callDepth", limits.call_depth as u64, "levels"),
            Self::Steps => ("work", "steps", limits.steps, "steps"),
            Self::OutputSize => ("output size", "outputSize", limits.output_size as u64, "bytes"),
            Self::Memory => ("memory", "memory", limits.memory as u64, "bytes"),
            Self::RegexSize => ("regex size", "regexSize", limits.regex_size as u64, "bytes"),
            Self::Expansion => ("alias expansion", "expansion", limits.expansion as u64, "nodes"),
        };
        error!(Limit, "the {what} limit of {value} {unit} was exceeded; the option `limits.{option}` raises it")
    }
}

/// Tells how many bytes are allocated now.
pub type Meter = fn() -> usize;

struct Account {
    /// Shared, because in WebAssembly a copy of this size is a call out to the runtime.
    limits: Option<Rc<Limits>>,
    /// Steps not yet moved into `FUEL`.
    steps: u64,
    meter: Meter,
    memory_at_start: usize,
    overdrawn: Option<Limit>,
}

/// Steps between two looks at the memory in use.
const REFILL: u64 = 4096;
/// Bytes of text that count as one step when a built-in reads or writes them.
pub const BYTES_PER_STEP: usize = 8;

thread_local! {
    static FUEL: Cell<usize> = const { Cell::new(0) };
    static DEPTH_LEFT: Cell<usize> = const { Cell::new(Limits::DEFAULT.context_depth) };
    static ACCOUNT: RefCell<Account> = const {
        RefCell::new(Account { limits: None, steps: u64::MAX, meter: || 0, memory_at_start: 0, overdrawn: None })
    };
}

/// A fresh budget, in force until it is dropped. Budgets nest, because a callback may render.
pub struct Budget {
    outer: (usize, usize, Account),
}

impl Budget {
    pub fn open(limits: Rc<Limits>, meter: Meter) -> Self {
        let (fuel, depth) = (limits.steps.min(REFILL), limits.context_depth);
        let steps = limits.steps - fuel;
        let account = Account { limits: Some(limits), steps, meter, memory_at_start: meter(), overdrawn: None };
        Self { outer: (FUEL.replace(fuel as usize), DEPTH_LEFT.replace(depth), ACCOUNT.replace(account)) }
    }

    /// A result reached after the budget ran out may rest on work that was cut short, so the limit replaces it.
    pub fn settle<T>(self, result: Result<T>) -> Result<T> {
        match (overdrawn(), result) {
            (Some(limit), Ok(_)) => Err(limit.exceeded()),
            (Some(limit), Err(mut error)) => {
                let exceeded = limit.exceeded();
                (error.kind, error.message, error.hint) = (exceeded.kind, exceeded.message.clone(), None);
                Err(error)
            }
            (None, result) => result,
        }
    }
}

impl Drop for Budget {
    fn drop(&mut self) {
        FUEL.set(self.outer.0);
        DEPTH_LEFT.set(self.outer.1);
        ACCOUNT.with_borrow_mut(|account| std::mem::swap(account, &mut self.outer.2));
    }
}

pub fn limits() -> Limits {
    ACCOUNT.with_borrow(|account| *account.limits.as_deref().unwrap_or(&Limits::DEFAULT))
}

fn overdrawn() -> Option<Limit> {
    ACCOUNT.with_borrow(|account| account.overdrawn)
}

/// Takes steps from the budget, and tells whether it had them.
#[inline]
pub fn afford(steps: usize) -> bool {
    match FUEL.get().checked_sub(steps) {
        Some(left) => {
            FUEL.set(left);
            true
        }
        None => refill(steps),
    }
}

#[inline]
pub fn spend(steps: usize) -> Result<()> {
    if afford(steps) { Ok(()) } else { Err(overdraft()) }
}

#[inline]
pub fn spend_on_text(bytes: usize) -> Result<()> {
    spend(bytes / BYTES_PER_STEP)
}

/// Pays for a text before it is made, where a template chooses its size.
pub fn reserve_text(bytes: usize) -> Result<()> {
    if bytes as u64 > REFILL && !has_room_for(bytes) {
        return Err(Limit::Memory.exceeded());
    }
    spend_on_text(bytes)
}

/// Pays for a list before it is made, where a template chooses its length.
pub fn reserve_items(count: usize) -> Result<()> {
    reserve_text(count.saturating_mul(size_of::<crate::Value>()))
}

fn has_room_for(bytes: usize) -> bool {
    let used = ACCOUNT.with_borrow(|account| (account.meter)().saturating_sub(account.memory_at_start));
    used.saturating_add(bytes) <= limits().memory
}

#[cold]
fn refill(needed: usize) -> bool {
    match ACCOUNT.with_borrow(|account| account.steps).saturating_add(FUEL.get() as u64).checked_sub(needed as u64) {
        _ if overdrawn().is_some() => false,
        _ if !has_room_for(0) => overdraw(Limit::Memory),
        None => overdraw(Limit::Steps),
        Some(left) => {
            FUEL.set(left.min(REFILL) as usize);
            ACCOUNT.with_borrow_mut(|account| account.steps = left - left.min(REFILL));
            true
        }
    }
}

#[cold]
fn overdraw(limit: Limit) -> bool {
    ACCOUNT.with_borrow_mut(|account| account.overdrawn = account.overdrawn.or(Some(limit)));
    FUEL.set(0);
    false
}

#[cold]
fn overdraft() -> Error {
    overdrawn().unwrap_or(Limit::Steps).exceeded()
}

/// One level of a walk through a nested value.
pub struct Level(());

pub fn descend() -> Result<Level> {
    spend(2)?;
    match DEPTH_LEFT.get().checked_sub(1) {
        Some(left) => {
            DEPTH_LEFT.set(left);
            Ok(Level(()))
        }
        None => {
            overdraw(Limit::ContextDepth);
            Err(overdraft())
        }
    }
}

impl Drop for Level {
    fn drop(&mut self) {
        DEPTH_LEFT.set(DEPTH_LEFT.get() + 1);
    }
}
