//! Finding the problems in a folder of the TPDB.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use walkdir::WalkDir;

pub struct Problem {
    pub path: PathBuf,
    /// The path from the category on, without the extension.
    pub name: String,
    pub category: Option<String>,
}

impl Problem {
    fn at(path: PathBuf) -> Self {
        let stem = path.with_extension("");
        let parts = Vec::from_iter(stem.iter().map(|part| part.to_string_lossy()));
        let folders = &parts[..parts.len() - 1];
        match folders.iter().rposition(|it| it.starts_with("TRS_") || it.starts_with("SRS_")) {
            Some(at) => {
                Self { path, name: parts[at..].join("/"), category: Some(parts[at].to_string()) }
            }
            None => Self { path, name: stem.display().to_string(), category: None },
        }
    }
}

/// In the order of their names. A problem that is there in both formats counts once, as ARI.
pub fn below(folder: &Path) -> Result<Vec<Problem>> {
    let folder = folder.canonicalize().context(folder.display().to_string())?;
    let mut problems = Vec::new();
    for entry in WalkDir::new(folder).follow_links(true) {
        let path = entry?.into_path();
        if path.is_file() && path.extension().is_some_and(|it| it == "ari" || it == "xml") {
            problems.push(Problem::at(path));
        }
    }
    problems.sort_by(|a, b| (&a.name, a.path.extension()).cmp(&(&b.name, b.path.extension())));
    problems.dedup_by(|a, b| a.name == b.name);
    Ok(problems)
}

#[test]
fn the_category_is_a_folder_of_the_path() {
    let problem = Problem::at("/tpdb/SRS_Standard/Zantema/TRS_3.1.ari".into());
    assert_eq!(problem.name, "SRS_Standard/Zantema/TRS_3.1");
    assert_eq!(problem.category.as_deref(), Some("SRS_Standard"));
    assert_eq!(Problem::at("/mine/a.xml".into()).category, None);
}
