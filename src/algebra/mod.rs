//! The ring normal form of terms, and the forms it can write.
