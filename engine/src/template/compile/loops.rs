use super::{Compiler, Evaluated};
use crate::template::ast::{Action, Expression, Head, Loop, Statement, Step, Target};
use crate::template::objects::LoopField;
use crate::template::program::{Address, LOOP_REGISTERS, Op, Operand, RareOp, Register};
use crate::value::ListKind;
use crate::{Result, Span, Value, error};

pub(super) struct OpenLoop {
    state: Register,
    start: Address,
    breaks: Vec<Address>,
    continues: Vec<Address>,
    /// How many `filter` and `set` blocks are open inside it.
    captures: usize,
}

impl Compiler<'_> {
    pub(super) fn for_loop(&mut self, for_loop: &Loop, span: Span) -> Result<()> {
        let mut items = self.evaluate(&for_loop.items)?;
        if let Some(filter) = &for_loop.filter {
            items = self.filter_items(items, &for_loop.target, filter)?;
        }
        let index = self.draft.top + 1;
        let mut exits = Vec::new();
        if for_loop.recursive {
            let function = self.function(Value::None, &mut |compiler| {
                // The caller puts the items in the first register, which the loop then takes over.
                compiler.open_scope(&[], &[]);
                let breaks = compiler.rounds(Evaluated { operand: Operand::register(0), ..items }, for_loop)?;
                compiler.land_all(breaks);
                Ok(())
            })?;
            self.reserve(LOOP_REGISTERS);
            let items = self.subject(items);
            self.emit_rare(RareOp::EnterLoop { index, items, function }, for_loop.items.span);
        } else {
            exits = self.rounds(items, for_loop)?;
        }
        if self.rules.early_break_runs_else {
            self.land_all(std::mem::take(&mut exits));
        }
        if !for_loop.otherwise.is_empty() {
            exits.push(self.emit(Op::JumpIf { value: Operand::register(index), is: true, target: 0 }, span));
            self.branch(&for_loop.otherwise)?;
        }
        self.land_all(exits);
        Ok(())
    }

    /// Compiles the loop proper, and returns the jumps of its `break`s.
    fn rounds(&mut self, items: Evaluated, for_loop: &Loop) -> Result<Vec<Address>> {
        let Loop { target, body, recursive, .. } = for_loop;
        self.each_item(items, target, Some((body, *recursive)), &mut |compiler, _| compiler.statements(body))
    }

    fn filter_items(&mut self, items: Evaluated, target: &Target, filter: &Expression) -> Result<Evaluated> {
        let list = self.reserve(1);
        self.emit_rare(RareOp::List { to: list, first: list, count: 0, kind: ListKind::List }, filter.span);
        self.each_item(items, target, None, &mut |compiler, item| {
            let skips = compiler.jump_unless(filter)?;
            compiler.emit_rare(RareOp::Push { list, value: Operand::register(item), spread: false }, filter.span);
            compiler.land_all(skips);
            Ok(())
        })?;
        self.draft.top = list + 1;
        Ok(Evaluated { operand: Operand::register(list), ..items })
    }

    /// Without a `body`, this is the pass that filters a loop's items, in which `loop` is still the outer one.
    fn each_item(
        &mut self,
        items: Evaluated,
        target: &Target,
        body: Option<(&[Statement], bool)>,
        compile_round: &mut dyn FnMut(&mut Self, Register) -> Result<()>,
    ) -> Result<Vec<Address>> {
        let span = items.span;
        let (statements, recursive) = body.unwrap_or_default();
        let state = self.reserve(LOOP_REGISTERS - 1);
        let object = state + LOOP_REGISTERS - 1;
        let operand = self.subject(items);
        let start =
            self.emit_rare(RareOp::StartLoop { state, items: operand, with_object: recursive, recursive }, span);

        let mut names = vec![if body.is_some() { self.rules.loop_variable } else { "" }];
        target.each_variable(&mut |name| names.push(name));
        let scope = self.open_scope(&names, statements);
        self.draft.function.scopes[self.draft.scope as usize].loop_recurses = body.map(|_| recursive);
        self.draft.assigned.insert(object);
        // Macros of all rounds share one closure, while variables start anew.
        let variables_end = self.scope().closure.unwrap_or(self.draft.top);
        self.unset(variables_end, self.draft.top, span);
        let item = if matches!(target, Target::Variable(_)) { object + 1 } else { self.reserve(1) };

        let enter = self.emit(Op::Jump(0), span);
        self.unset(object + names.len() as Register, variables_end, span);
        self.assign(target, item, span)?;
        if body.is_some() {
            self.draft.loops.push(OpenLoop { state, start, breaks: Vec::new(), continues: Vec::new(), captures: 0 });
        }
        compile_round(self, item)?;
        let (breaks, continues) =
            body.and_then(|_| self.draft.loops.pop()).map(|it| (it.breaks, it.continues)).unwrap_or_default();
        self.land_all(continues);
        self.land(enter);
        self.emit(Op::Next { state, item, body: enter + 1 }, span);
        self.close_scope(scope);
        Ok(breaks)
    }

    pub(super) fn leave_round(&mut self, is_break: bool, span: Span) -> Result<()> {
        let tag = if is_break { "break" } else { "continue" };
        let jump = self.emit(Op::Jump(0), span);
        let open =
            self.draft.loops.last_mut().ok_or_else(|| error!(Syntax, "`{tag}` works only inside a loop").at(span))?;
        if is_break { &mut open.breaks } else { &mut open.continues }.push(jump);
        if open.captures > 0 {
            self.warn(
                error!(Operation, "`{tag}` leaves a `filter` or `set` block open, so all later output is lost"),
                span,
            );
        }
        Ok(())
    }

    pub(super) fn captured_statements(&mut self, body: &[Statement]) -> Result<()> {
        self.draft.loops.last_mut().into_iter().for_each(|open| open.captures += 1);
        self.statements(body)?;
        self.draft.loops.last_mut().into_iter().for_each(|open| open.captures -= 1);
        Ok(())
    }

    /// Reads `loop.index` and its like from the loop's registers, if the expression starts that way.
    pub(super) fn loop_field(&mut self, expression: &Expression, steps: &[Step], to: Register) -> Option<Span> {
        let (Head::Variable(variable), Step { action: Action::Attribute(name), covers, .. }) =
            (&expression.head, steps.first()?)
        else {
            return None;
        };
        let state = self.draft.loops.last().filter(|_| *variable == self.rules.loop_variable)?.state;
        let field = LoopField::named(name).filter(|field| !matches!(field, LoopField::Depth | LoopField::Depth0))?;
        self.emit(Op::LoopField { to, state, field }, *covers);
        Some(*covers)
    }

    /// Has the innermost loop make its `loop` object, because something may look it up by name.
    pub(super) fn expose_loop(&mut self) {
        if let Some(open) = self.draft.loops.last()
            && let Op::Rare(op) = &mut self.draft.function.code[open.start as usize]
            && let RareOp::StartLoop { with_object, .. } = &mut **op
        {
            *with_object = true;
        }
    }
}
