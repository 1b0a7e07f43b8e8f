//! Lojban mekso: reading and printing.

mod connective;
mod errors;
mod letters;
mod lexer;
mod operand;
mod operator;
mod parser;
mod print;
mod school;
mod selbri;
mod sentence;
#[cfg(test)]
mod tests;
mod words;
mod writer;

pub(super) use connective::connective_words;
pub(super) use lexer::{Evidence, evidence};
pub(crate) use lexer::{WordClass, word_classes};
pub(super) use print::{interval, print_claim, print_operator, print_statement, print_tree};
pub(crate) use school::school_regroups;
pub(super) use sentence::read;
pub(crate) use words::lojban_words;
