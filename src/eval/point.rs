//! Values for the letters and unknown functions of a term.

use std::collections::BTreeMap;

use super::StandIn;
use crate::expr::Name;
use crate::term::Term;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Point {
    /// Constant terms: numbers, arrays or matrices.
    pub values: BTreeMap<Name, Term>,
    /// By the name without its derivative marks.
    pub functions: BTreeMap<Name, StandIn>,
}
