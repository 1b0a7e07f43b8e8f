//! Ordinary infix: reading and printing.

mod call;
mod claim;
mod lexer;
mod parser;
mod print;
#[cfg(test)]
mod tests;

pub(super) use claim::read;
pub(super) use lexer::{holds_operator, is_plain_name};
pub(super) use print::print;
