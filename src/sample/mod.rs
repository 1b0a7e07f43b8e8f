//! The search for points: witnesses and counterexamples.
