//! Runs a program.

use std::collections::HashMap;
use std::fmt;

use scangen::Span;

use crate::ast::{Expression, Fault, Function, Statement};

/// Deeper calls are refused, so that they cannot overflow the stack.
const MAX_DEPTH: usize = 200;

#[derive(Clone)]
enum Value {
    Number(i64),
    Text(String),
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Number(number) => number.fmt(formatter),
            Value::Text(text) => text.fmt(formatter),
        }
    }
}

type Variables<'s> = HashMap<&'s str, Value>;

struct Machine<'s> {
    functions: &'s [Function<'s>],
    output: String,
    depth: usize,
}

/// Calls `main`, and returns what was printed.
pub fn evaluate(functions: &[Function]) -> Result<String, Fault> {
    let mut machine = Machine {
        functions,
        output: String::new(),
        depth: 0,
    };
    machine.call("main", Vec::new(), &(0..0))?;
    Ok(machine.output)
}

impl<'s> Machine<'s> {
    fn call(&mut self, name: &str, arguments: Vec<Value>, span: &Span) -> Result<Value, Fault> {
        if let ("print", [value]) = (name, &arguments[..]) {
            self.output += &format!("{value}\n");
            return Ok(value.clone());
        }
        let fits = |function: &&Function| {
            function.name == name && function.parameters.len() == arguments.len()
        };
        let Some(function) = self.functions.iter().find(fits) else {
            return Err(Fault(
                span.clone(),
                format!("no function `{name}` takes {} arguments", arguments.len()),
            ));
        };
        if self.depth == MAX_DEPTH {
            return Err(Fault(span.clone(), "the calls nest too deeply".to_owned()));
        }
        self.depth += 1;
        let result = self.run(
            &function.body,
            &mut function.parameters.iter().copied().zip(arguments).collect(),
        )?;
        self.depth -= 1;
        Ok(result.unwrap_or(Value::Number(0)))
    }

    /// Gives the value of the `return` that was reached, if one was.
    fn run(
        &mut self,
        body: &'s [Statement],
        variables: &mut Variables<'s>,
    ) -> Result<Option<Value>, Fault> {
        for statement in body {
            match statement {
                Statement::Let(name, value) => {
                    drop(variables.insert(name, self.value(value, variables)?))
                }
                Statement::Do(value) => drop(self.value(value, variables)?),
                Statement::Return(value) => return self.value(value, variables).map(Some),
                Statement::If(condition, body) => {
                    if !matches!(self.value(condition, variables)?, Value::Number(0))
                        && let Some(result) = self.run(body, variables)?
                    {
                        return Ok(Some(result));
                    }
                }
            }
        }
        Ok(None)
    }

    fn values(&mut self, all: &[Expression], variables: &Variables) -> Result<Vec<Value>, Fault> {
        all.iter().map(|one| self.value(one, variables)).collect()
    }

    fn value(&mut self, expression: &Expression, variables: &Variables) -> Result<Value, Fault> {
        match expression {
            Expression::Number(number) => Ok(Value::Number(*number)),
            Expression::Text(text) => Ok(Value::Text((*text).to_owned())),
            Expression::Join(pieces) => Ok(Value::Text(
                self.values(pieces, variables)?
                    .iter()
                    .map(Value::to_string)
                    .collect(),
            )),
            Expression::Name(name, span) => variables
                .get(name)
                .cloned()
                .ok_or_else(|| Fault(span.clone(), format!("`{name}` has no value"))),
            Expression::Call(name, arguments, span) => {
                let arguments = self.values(arguments, variables)?;
                self.call(name, arguments, span)
            }
            Expression::Binary(operator, operands, span) => {
                let result = match self.values(&operands[..], variables)?[..] {
                    [Value::Number(left), Value::Number(right)] => {
                        operator(left, right).ok_or("this overflows")
                    }
                    _ => Err("this needs two numbers"),
                };
                result
                    .map(Value::Number)
                    .map_err(|message| Fault(span.clone(), message.to_owned()))
            }
        }
    }
}
