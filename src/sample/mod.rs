//! The search for points at which terms are defined, and for points at which they differ.

mod bounds;
mod compare;
mod fit;
mod landmarks;
mod search;
#[cfg(test)]
mod tests;
mod wish;
mod zeros;

pub(crate) use compare::{Comparison, compare, compare_closely, compare_quickly};
pub(crate) use search::Search;
pub(crate) use zeros::simplest_between;
