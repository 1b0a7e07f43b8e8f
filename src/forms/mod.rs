//! Other ways to write a term, and the simplest of them.
