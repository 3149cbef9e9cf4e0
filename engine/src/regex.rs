//! Regular expressions in the `regex` crate's syntax, within the budget.
//!
//! Only that crate's simplest matcher is linked. It is the slowest, but it keeps the wasm small and its cost is
//! known before it runs.

use std::cell::RefCell;
use std::ops::Range;

use regex_automata::Input;
use regex_automata::nfa::thompson::pikevm::{Cache, PikeVM};
use regex_automata::nfa::thompson::Config;
use regex_automata::util::captures::Captures;
use regex_automata::util::syntax;

use crate::budget::{self, Limit};
use crate::{Result, error};

/// Parsing takes memory out of proportion: one `\w` becomes hundreds of ranges.
const PARSED_BYTES_PER_BYTE: usize = 256;
const DEEPEST: u32 = 100;

pub struct Regex {
    matcher: PikeVM,
    cache: RefCell<Cache>,
    /// How many states can be alive at once, roughly.
    breadth: usize,
}

impl Regex {
    /// With `on_bytes`, it may match what is not UTF-8.
    pub fn new(pattern: &str, ignores_case: bool, on_bytes: bool) -> Result<Self> {
        let limit = budget::limits().regex_size;
        if pattern.len().saturating_mul(PARSED_BYTES_PER_BYTE) > limit {
            return Err(Limit::RegexSize.exceeded());
        }
        // Folding the case of a large class is slow.
        let folds = ignores_case || pattern.contains("(?");
        budget::spend(200 + pattern.len() * 20 + pattern.matches(['\\', '[']).count() * if folds { 60_000 } else { 500 })?;
        let syntax = syntax::Config::new().case_insensitive(ignores_case).utf8(!on_bytes).nest_limit(DEEPEST);
        let tree = syntax::parse_with(pattern, &syntax).map_err(|cause| {
            let reason = match cause {
                regex_syntax::Error::Parse(cause) => cause.kind().to_string(),
                regex_syntax::Error::Translate(cause) => cause.kind().to_string(),
                _ => "it cannot be read".into(),
            };
            error!(Argument, "`{pattern}` is not a valid regular expression: {reason}")
        })?;
        let config = Config::new().nfa_size_limit(Some(limit)).utf8(!on_bytes);
        let states = regex_automata::nfa::thompson::Compiler::new().configure(config).build_from_hir(&tree);
        let matcher = states.and_then(PikeVM::new_from_nfa).map_err(|_| Limit::RegexSize.exceeded())?;
        let nfa = matcher.get_nfa();
        let slots = nfa.states().len().saturating_mul(nfa.group_info().slot_len());
        if slots > limit {
            return Err(Limit::RegexSize.exceeded());
        }
        budget::spend(nfa.states().len() * 30 + slots / 8)?;
        let breadth = breadth_of(&tree).saturating_mul(1 + nfa.group_info().slot_len() / 32);
        Ok(Self { cache: RefCell::new(matcher.create_cache()), matcher, breadth })
    }

    fn pay_for(&self, bytes: usize) -> Result<()> {
        budget::spend(bytes.saturating_add(1).saturating_mul(2 + self.breadth / 2))
    }

    pub fn is_match(&self, text: &[u8]) -> Result<bool> {
        self.pay_for(text.len()).map(|()| self.matcher.is_match(&mut self.cache.borrow_mut(), text))
    }

    /// The first match from `start` on, with its groups.
    pub fn captures(&self, text: &[u8], start: usize) -> Result<Option<Captures>> {
        self.pay_for(text.len() - start)?;
        let mut captures = self.matcher.create_captures();
        self.matcher.search(&mut self.cache.borrow_mut(), &Input::new(text).range(start..), &mut captures);
        Ok(captures.is_match().then_some(captures))
    }

    /// At most `most` matches that do not overlap.
    pub fn matches(&self, text: &[u8], most: usize) -> Result<Vec<(Range<usize>, Captures)>> {
        let (mut found, mut start) = (Vec::<(Range<usize>, Captures)>::new(), 0);
        while start <= text.len() && found.len() < most {
            let Some(captures) = self.captures(text, start)? else { break };
            let range = captures.get_match().map(|whole| whole.range()).unwrap_or_default();
            start = range.end + usize::from(range.is_empty());
            if !(range.is_empty() && found.last().is_some_and(|(last, _)| last.end == range.end)) {
                found.push((range, captures));
            }
        }
        Ok(found)
    }
}

/// A class counts as one, because a byte leads to only one of its many states.
fn breadth_of(tree: &regex_syntax::hir::Hir) -> usize {
    use regex_syntax::hir::HirKind;
    let inner = tree.kind().subs().iter().map(breadth_of).fold(0, usize::saturating_add);
    match tree.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Repetition(repeat) => inner.saturating_add(1).saturating_mul(repeat.max.unwrap_or(repeat.min).max(1) as usize),
        _ => inner.saturating_add(1),
    }
}
