//! What is known while an enum is read.

use proc_macro2::Ident;

use super::generics::Renaming;
use super::pattern::PatternReader;
use super::{Dialect, Report};
use crate::diagnostic::Site;
use crate::emit::Glue;
use crate::spec::{ActionIndex, ModeId, Spec};

/// An `#[eof]`.
pub(super) struct EndRule {
    pub site: Site,
    pub modes: Vec<ModeId>,
    pub action: ActionIndex,
}

/// What a rule is written on.
#[derive(Clone, Copy)]
pub(super) enum Owner<'v> {
    Skip,
    Unit(&'v Ident),
    Value(&'v Ident, &'v syn::Type),
    Fields(&'v Ident, &'v syn::FieldsNamed),
    /// A variant that no rule can make.
    Faulty,
}

/// The spec and the glue so far, and what the enum's own attributes say for all its rules.
pub(super) struct EnumReader<'r> {
    pub spec: Spec,
    pub glue: Glue,
    pub patterns: PatternReader,
    pub ignore_case: bool,
    pub renaming: Renaming,
    pub dialect: Dialect,
    pub report: &'r mut Report,
}
