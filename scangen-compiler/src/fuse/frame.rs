//! Foresees the changes of mode that rules name.
//!
//! A `push` says which mode comes next, but a `pop` depends on the stack, which a table does not have.
//! So a fused state also holds a *frame*: the modes that it expects the next two `pop`s to return to.
//! After `"` pushes `Str` and `{` pushes `Code`, those are `Str` and `Initial`.
//!
//! A wrong forecast costs only time: each label has its mode, which the runtime compares.

use crate::spec::{Action, ModeId, Spec, Step};

/// A mode, and those that the next two `pop`s are expected to return to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Frame {
    pub mode: ModeId,
    callers: [ModeId; 2],
}

/// How much a fused state knows of the stack of modes. Knowing more takes more states.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Callers {
    /// The two modes that were saved last.
    Tracked,
    /// Only each mode's usual caller.
    Assumed,
}

/// The frames of one scanner.
pub(super) struct Frames {
    callers: Callers,
    /// For each mode, the first other mode that pushes it. A `pop` most likely goes back there.
    usual_callers: Vec<ModeId>,
}

impl Frames {
    pub fn new(spec: &Spec, callers: Callers) -> Frames {
        let mut usual = vec![None; spec.modes.len()];
        // The initial mode is most likely not pushed at all.
        usual[0] = Some(ModeId(0));
        for rule in &spec.rules {
            for step in &spec.action(rule).steps {
                if let Step::Push(pushed) = *step {
                    let caller = &mut usual[usize::from(pushed.0)];
                    *caller = caller.or(rule.modes.iter().copied().find(|&mode| mode != pushed));
                }
            }
        }
        Frames {
            callers,
            usual_callers: usual.into_iter().map(Option::unwrap_or_default).collect(),
        }
    }

    fn usual_caller(&self, mode: ModeId) -> ModeId {
        self.usual_callers[usize::from(mode.0)]
    }

    /// The frame of `mode` when nothing is known of the stack.
    pub fn usual(&self, mode: ModeId) -> Frame {
        let caller = self.usual_caller(mode);
        let callers = [caller, self.usual_caller(caller)];
        Frame { mode, callers }
    }

    /// The frame after `action`.
    pub fn after(&self, frame: Frame, action: &Action) -> Frame {
        action
            .steps
            .iter()
            .fold(frame, |frame, &step| self.after_step(frame, step))
    }

    fn after_step(&self, frame: Frame, step: Step) -> Frame {
        let [last, earlier] = frame.callers;
        match (step, self.callers) {
            (Step::Save, _) => self.after_step(frame, Step::Push(frame.mode)),
            (Step::Pop, _) => Frame {
                mode: last,
                callers: [earlier, self.usual_caller(earlier)],
            },
            (Step::Push(mode), Callers::Tracked) => Frame {
                mode,
                callers: [frame.mode, last],
            },
            (Step::Begin(mode) | Step::Push(mode), _) => self.usual(mode),
            // To miss a change of mode here would cost only speed: the lexer checks each one.
            _ => frame,
        }
    }
}
