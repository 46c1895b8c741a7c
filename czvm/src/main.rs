//! The `czvm` binary.

fn main() {
    std::process::exit(czvm::cli::main());
}
