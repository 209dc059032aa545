//! Each `.lp` in `models/` is what the command on its page writes today.

mod common;

use std::path::Path;

use common::{Folder, ROOT};

#[test]
fn every_model_file_is_in_step_with_the_code() {
    let models = Path::new(ROOT).join("models");
    let names: Vec<String> =
        models.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    let read = |name: &String| std::fs::read_to_string(models.join(name)).unwrap();
    let pages: String = names.iter().filter(|name| name.ends_with(".md")).map(read).collect();
    let folder = Folder::with_samples();
    std::fs::create_dir(folder.path("models")).unwrap();
    let files: Vec<_> = names.iter().filter(|name| name.ends_with(".lp")).collect();
    assert!(!files.is_empty());
    for name in files {
        let line = pages.lines().find(|line| line.ends_with(&format!("--write-model models/{name}")));
        let arguments =
            line.and_then(|line| line.trim().strip_prefix("nodeselect ")).expect("a page gives the command");
        folder.solve(arguments);
        assert_eq!(folder.read(&format!("models/{name}")), read(name), "run: nodeselect {arguments}");
    }
}
