//! What the syntax tree of a Rust action shows, and the changes that are made to it.

use std::collections::BTreeSet;

use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Stmt};

use crate::diagnostic::Site;
use crate::files::{Source, line_marker};

/// Where `span` is in the file, for code that was parsed from the part `code` of it.
pub(super) fn site(code: Site, span: Span) -> Site {
    let range = span.byte_range();
    Site::from(code.start + range.start..code.start + range.end)
}

/// The names and the scopes of one action.
#[derive(Default)]
pub(super) struct Survey {
    /// The names that it binds or declares.
    pub bound: BTreeSet<String>,
    /// Each name that it uses alone as a value or a function.
    pub used: Vec<(String, Span)>,
    /// Its closures and items, where `return` does not end the action.
    pub inner: Vec<Span>,
}

impl VisitMut for Survey {
    fn visit_pat_ident_mut(&mut self, pattern: &mut syn::PatIdent) {
        self.bound.insert(pattern.ident.to_string());
        visit_mut::visit_pat_ident_mut(self, pattern);
    }

    fn visit_expr_path_mut(&mut self, path: &mut syn::ExprPath) {
        self.used.extend(
            path.path
                .get_ident()
                .map(|name| (name.to_string(), name.span())),
        );
    }

    fn visit_expr_closure_mut(&mut self, closure: &mut syn::ExprClosure) {
        self.inner.push(closure.span());
    }

    fn visit_item_mut(&mut self, item: &mut syn::Item) {
        self.inner.push(item.span());
        let words = quote::ToTokens::to_token_stream(item).to_string();
        self.bound.extend(
            words
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .map(str::to_owned),
        );
    }
}

/// Each expression whose value `statements` make and then drop, with whether a `;` drops it.
pub(super) fn dropped(statements: &[Stmt]) -> Vec<(&Expr, bool)> {
    let mut found = Vec::new();
    let mut open: Vec<_> = expressions(statements, false).collect();
    while let Some((expression, has_semicolon)) = open.pop() {
        match expression {
            Expr::Block(inner) => open.extend(expressions(&inner.block.stmts, has_semicolon)),
            Expr::If(choice) => {
                open.extend(expressions(&choice.then_branch.stmts, has_semicolon));
                open.extend(
                    choice
                        .else_branch
                        .iter()
                        .map(|(_, other)| (&**other, has_semicolon)),
                );
            }
            Expr::Match(choice) => {
                open.extend(choice.arms.iter().map(|arm| (&*arm.body, has_semicolon)))
            }
            _ => found.push((expression, has_semicolon)),
        }
    }
    found.reverse();
    found
}

fn expressions(statements: &[Stmt], has_semicolon: bool) -> impl Iterator<Item = (&Expr, bool)> {
    statements
        .iter()
        .filter_map(move |statement| match statement {
            Stmt::Expr(expression, semicolon) => {
                Some((expression, has_semicolon || semicolon.is_some()))
            }
            _ => None,
        })
}

/// Whether `expression` is `lex.reject()`.
pub(super) fn is_rejection(expression: &Expr) -> bool {
    matches!(expression, Expr::MethodCall(call) if call.method == "reject"
        && call.args.is_empty()
        && matches!(&*call.receiver, Expr::Path(name) if name.path.is_ident("lex")))
}

/// Puts its expression in place of each `lex.reject()`.
///
/// That is no method of `Lexer`, as it can work only where the tables keep the losing rules.
pub(super) struct Rejections(pub Expr);

impl VisitMut for Rejections {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        if is_rejection(expression) {
            expression.clone_from(&self.0)
        } else {
            visit_mut::visit_expr_mut(self, expression)
        }
    }
}

/// Marks each statement with its line, for code that was parsed from the part `code` of `source`.
pub(super) struct Lines<'s> {
    pub source: &'s Source,
    pub code: Site,
}

impl Lines<'_> {
    /// The mark for what starts at `span`.
    pub fn marker(&self, span: Span) -> proc_macro2::TokenStream {
        line_marker(self.source.line(site(self.code, span).start))
    }
}

impl VisitMut for Lines<'_> {
    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        for mut statement in std::mem::take(&mut block.stmts) {
            // A lone `;` is not printed.
            if !matches!(&statement, Stmt::Expr(Expr::Verbatim(tokens), _) if tokens.is_empty()) {
                let marker = self.marker(statement.span());
                self.visit_stmt_mut(&mut statement);
                block.stmts.extend([syn::parse_quote!(#marker), statement]);
            }
        }
    }
}
