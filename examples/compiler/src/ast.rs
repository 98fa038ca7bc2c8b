//! The syntax tree.

use scangen::Span;

pub struct Function<'s> {
    pub name: &'s str,
    pub parameters: Vec<&'s str>,
    pub body: Vec<Statement<'s>>,
}

pub enum Statement<'s> {
    Let(&'s str, Expression<'s>),
    If(Expression<'s>, Vec<Statement<'s>>),
    Return(Expression<'s>),
    Do(Expression<'s>),
}

pub enum Expression<'s> {
    Number(i64),
    Text(&'s str),
    /// An interpolated string.
    Join(Vec<Expression<'s>>),
    Name(&'s str, Span),
    Call(&'s str, Vec<Expression<'s>>, Span),
    Binary(Operator, Box<[Expression<'s>; 2]>, Span),
}

/// An operation on numbers. `None` for an overflow.
pub type Operator = fn(i64, i64) -> Option<i64>;

pub fn less(left: i64, right: i64) -> Option<i64> {
    Some(i64::from(left < right))
}

/// What is wrong with a program, and where.
#[derive(Debug)]
pub struct Fault(pub Span, pub String);
