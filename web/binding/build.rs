//! Gives the module a stack that holds an expression at the nesting limit.

/// The library wants 48 KiB for each of 1000 levels, and cannot grow its stack on this target.
const STACK_BYTES: usize = 48 << 20;

fn main() {
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "wasm32") {
        println!("cargo::rustc-link-arg-cdylib=-zstack-size={STACK_BYTES}");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
