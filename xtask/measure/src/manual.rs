//! The pages of the manual that hold Rust, so that `cargo test` runs their examples.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/quadrature.md")]
struct Quadrature;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/specfun.md")]
struct Specfun;

#[test]
fn every_page_with_rust_is_listed() -> std::io::Result<()> {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    for entry in root.read_dir()?.chain(root.join("docs").read_dir()?) {
        let entry = entry?;
        let name = entry.file_name().display().to_string();
        if name.ends_with(".md") && std::fs::read_to_string(entry.path())?.contains("```rust\n") {
            assert!(
                include_str!("manual.rs").contains(&format!("/{name}\")]")),
                "{name} is not run"
            );
        }
    }
    Ok(())
}
