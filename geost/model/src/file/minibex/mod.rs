//! Minibex, the modelling language of Ibex, into a problem of unknowns and rules.
//!
//! The text is cut into tokens and parsed. Running its statements then unrolls the loops, expands
//! the functions, and spells each vector and matrix out in scalars.

mod builtin;
mod evaluate;
mod lexer;
mod matrix;
mod parser;
mod program;
mod syntax;
#[cfg(test)]
mod tests;

use super::error::{Fault, FileError};
use super::source::Source;
use crate::Problem;
use lexer::{Kind, Lexer};

/// Whether the name says Minibex, or says nothing and the text opens as Minibex does.
pub(super) fn claims(source: &Source) -> bool {
    match source.extension().as_deref() {
        Some("bch" | "mbx") => true,
        _ => source.syntax_by_name().is_none() && opens_a_block(&source.text).unwrap_or(false),
    }
}

fn opens_a_block(text: &str) -> Result<bool, Fault> {
    let mut lexer = Lexer::new(text);
    let (first, second) = (lexer.token()?, lexer.token()?);
    let is_block = ["constants", "variables", "function"].contains(&first.text);
    Ok(first.kind == Kind::Keyword && is_block && !["=", "."].contains(&second.text))
}

pub(super) fn read(source: &Source) -> Result<Problem, FileError> {
    source
        .first_character()
        .and_then(|_| parser::parse(&source.text))
        .and_then(|statements| program::run(&statements))
        .map_err(|fault| source.error(fault))
}
