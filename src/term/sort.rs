//! The type and shape of a term.

use super::{Head, Term, Verb};
use crate::expr::{Function, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Sort {
    Number,
    /// An array of this many numbers.
    Vector(u32),
    /// An array of this many values, not all of them numbers.
    Array(u32),
    /// Rows and columns.
    Matrix(u32, u32),
    Function,
    Null,
    Range,
    Numeral,
    Binding,
    /// The operands of a `ge'a`, which are no value.
    List,
    /// Not known until the term is elaborated.
    Pending,
}

impl Sort {
    /// The sort of a term whose operands fit its head.
    pub(super) fn of(head: &Head, args: &[Term]) -> Sort {
        let sort = |place: usize| args.get(place).map_or(Sort::Pending, Term::sort);
        let count = u32::try_from(args.len()).unwrap_or(u32::MAX);
        match head {
            Head::Open(Verb::Word(Word::Splice)) | Head::Convert(_, Verb::Word(Word::Splice), _) => {
                Sort::List
            }
            Head::Open(_) | Head::Convert(..) => Sort::Pending,
            _ if args.iter().any(|arg| matches!(arg.sort(), Sort::Pending | Sort::List)) => Sort::Pending,
            Head::Variable(_, sort) => *sort,
            Head::Null => Sort::Null,
            Head::Function(..) => Sort::Function,
            Head::Range(_) => Sort::Range,
            Head::Numeral(_) => Sort::Numeral,
            Head::Binding => Sort::Binding,
            Head::Array if args.iter().all(|arg| arg.sort() == Sort::Number) => Sort::Vector(count),
            Head::Array => Sort::Array(count),
            Head::Scale => sort(1),
            Head::Matrix | Head::MatrixProduct | Head::Transpose | Head::ColumnToArray => {
                match (head, sort(0), sort(1)) {
                    (Head::Matrix, Sort::Vector(columns), _) => Sort::Matrix(count, columns),
                    (Head::MatrixProduct, Sort::Matrix(rows, _), Sort::Matrix(_, columns)) => {
                        Sort::Matrix(rows, columns)
                    }
                    (Head::Transpose, Sort::Matrix(rows, columns), _) => Sort::Matrix(columns, rows),
                    (Head::ColumnToArray, Sort::Matrix(rows, 1), _) => Sort::Vector(rows),
                    _ => Sort::Pending,
                }
            }
            Head::Add | Head::Neg | Head::MatrixPower => sort(0),
            Head::Derivative | Head::Antiderivative | Head::Integral | Head::Sum => sort(0),
            Head::Call(Function::Sqrt | Function::Exp) => Sort::Pending,
            Head::Number(_) | Head::Constant(_) | Head::Mul | Head::Inv | Head::Pow => Sort::Number,
            Head::Call(_) | Head::Unknown(_) => Sort::Number,
        }
    }
}
