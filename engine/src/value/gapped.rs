//! Text that the host lends and does not copy in. It can be trimmed, joined and printed unseen, which leaves gaps in the
//! output for the host to fill. Anything else fetches it.

use std::cell::OnceCell;
use std::rc::Rc;

use super::Value;
use crate::text::Sides;
use crate::{Result, budget};

/// A part of one of the host's texts. Positions are in the host's units, of one to three bytes of UTF-8 each.
#[derive(Clone, Copy)]
pub struct Loan {
    pub id: u32,
    pub range: (u32, u32),
    /// What is left without the whitespace at both ends. It must be too long for an inline value.
    pub core: (u32, u32),
    pub fetch: fn(&Loan) -> Value,
}

impl Loan {
    #[inline]
    pub fn units(&self) -> usize {
        (self.range.1 - self.range.0) as usize
    }

    #[inline]
    pub fn trimmed(mut self, sides: Sides) -> Self {
        if sides != Sides::End {
            self.range.0 = self.core.0;
        }
        if sides != Sides::Start {
            self.range.1 = self.core.1;
        }
        self
    }
}

/// The loans that belong into a text, each with its offset there.
#[derive(Default)]
pub struct Gaps {
    list: Vec<(usize, Loan)>,
    units: usize,
}

impl Gaps {
    pub const NONE: Self = Self { list: Vec::new(), units: 0 };

    #[inline]
    pub fn list(&self) -> &[(usize, Loan)] {
        &self.list
    }

    /// The least that filling them adds, in bytes.
    #[inline]
    pub fn units(&self) -> usize {
        self.units
    }

    pub fn push(&mut self, offset: usize, loan: Loan) {
        self.units += loan.units();
        self.list.push((offset, loan));
    }

    pub fn truncate(&mut self, count: usize) {
        while self.list.len() > count {
            self.units -= self.list.pop().map_or(0, |(_, loan)| loan.units());
        }
    }

    /// Gives up early, with the budget overdrawn, if memory runs out.
    pub fn fill(&self, text: &str) -> String {
        let (mut whole, mut written) = (String::new(), 0);
        for (offset, loan) in self.list.iter().take_while(|_| budget::is_solvent()) {
            whole.push_str(&text[written..*offset]);
            whole.push_str((loan.fetch)(loan).name());
            written = *offset;
        }
        whole + &text[written..]
    }
}

/// Whoever makes one pays as for the whole text, so fetching costs no steps.
#[derive(Default)]
pub struct Gapped {
    text: String,
    gaps: Gaps,
    whole: OnceCell<String>,
}

impl Gapped {
    /// `gaps` count from `start` bytes before `text`.
    pub fn new(text: &str, gaps: &[(usize, Loan)], start: usize) -> Self {
        let mut gapped = Self { text: text.to_owned(), ..Self::default() };
        gaps.iter().for_each(|(offset, loan)| gapped.gaps.push(offset - start, *loan));
        gapped
    }

    #[inline]
    pub fn least_length(&self) -> usize {
        self.text.len() + self.gaps.units
    }

    /// Its loan, if that is all there is to it.
    #[inline]
    pub fn as_loan(&self) -> Option<Loan> {
        if let ([(_, loan)], "") = (self.gaps.list(), self.text.as_str()) { Some(*loan) } else { None }
    }

    #[cold]
    #[inline(never)]
    pub fn whole(&self) -> &str {
        if self.gaps.list.is_empty() { &self.text } else { self.whole.get_or_init(|| self.gaps.fill(&self.text)) }
    }

    pub fn write(&self, text: &mut String, gaps: &mut Gaps) {
        self.gaps.list.iter().for_each(|(offset, loan)| gaps.push(text.len() + offset, *loan));
        crate::short_copy::push(text, &self.text);
    }
}

impl From<Loan> for Value {
    fn from(loan: Loan) -> Self {
        let gaps = Gaps { list: vec![(0, loan)], units: loan.units() };
        Self::Gapped(Rc::new(Gapped { gaps, ..Gapped::default() }))
    }
}

/// Appends one string to another, of which at least one has gaps.
pub(super) fn append(start: &mut Value, more: &Value) -> Result<()> {
    let length_of = |text: &Value| if let Value::Gapped(text) = text { text.least_length() } else { text.name().len() };
    if let Value::Gapped(own) = start
        && let Some(own) = Rc::get_mut(own)
    {
        budget::spend_on_text(length_of(more))?;
        budget::require_room(own.least_length() + length_of(more))?;
        if let Some(whole) = own.whole.take() {
            *own = Gapped { text: whole, ..Gapped::default() };
        }
        // Once filled it gets no more gaps, or reading it after each append would copy it each time.
        if own.gaps.list.is_empty() { own.text.push_str(more.name()) } else { extend(own, more) }
        return Ok(());
    }
    budget::reserve_text(length_of(start) + length_of(more))?;
    let text = String::with_capacity(2 * super::SPARE_ROOM);
    let mut joined = Gapped { text, gaps: Gaps { list: Vec::with_capacity(1), units: 0 }, whole: OnceCell::new() };
    extend(&mut joined, start);
    extend(&mut joined, more);
    *start = Value::Gapped(Rc::new(joined));
    Ok(())
}

fn extend(own: &mut Gapped, more: &Value) {
    match more {
        Value::Gapped(more) if more.whole.get().is_none() => more.write(&mut own.text, &mut own.gaps),
        _ => crate::short_copy::push(&mut own.text, more.name()),
    }
}
