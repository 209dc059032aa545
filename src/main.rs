//! The `nodeselect` command.

fn main() {
    nodeselect::cli::main()
}
