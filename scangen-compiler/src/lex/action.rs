//! Recognizes the plain actions, which mean the same to flex and to scangen.

use super::code::{is_name, tokens};
use super::condition;
use crate::spec::{Action, Gives, Spec, Step};

/// What `code` does, if it is plain.
pub(super) fn plain(code: &str, spec: &Spec) -> Option<Action> {
    let tokens = Vec::from_iter(tokens(code).map(|(_, token)| token));
    let mode = |name| condition(spec, name);
    let mut action = Action::new(Vec::new(), Gives::Nothing);
    for statement in tokens.split(|token| matches!(*token, ";" | "{" | "}")) {
        // A reentrant scanner passes itself to the functions of the stack.
        let step = match *statement {
            [] => continue,
            ["return", name] | ["return", "(", name, ")"] if is_name(name) => {
                if action.gives == Gives::Nothing {
                    action.gives = Gives::Token(name.to_owned());
                }
                continue;
            }
            ["BEGIN", name] | ["BEGIN", "(", name, ")"] => Step::Begin(mode(name)?),
            ["yy_push_state", "(", name, ")"]
            | ["yy_push_state", "(", name, ",", "yyscanner", ")"] => Step::Push(mode(name)?),
            ["yy_pop_state", "(", ")"] | ["yy_pop_state", "(", "yyscanner", ")"] => Step::Pop,
            ["yyless", "(", bytes, ")"] => Step::Less(
                usize::from_str_radix(bytes, if bytes.starts_with('0') { 8 } else { 10 }).ok()?,
            ),
            ["yymore", "(", ")"] => Step::More,
            _ => return None,
        };
        if action.gives == Gives::Nothing {
            action.steps.push(step);
        }
    }
    Some(action)
}
