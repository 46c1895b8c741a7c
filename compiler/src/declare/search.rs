//! Finds the file of a module under the source root and the `-L` folders.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use hashbrown::HashMap;

/// In order of preference, so that a source file wins over what was built from it.
const EXTENSIONS: [&str; 4] = ["cz", "fhj", "java", "czb"];

/// The modules of one package, by the stems of their files.
pub(super) type Listing = BTreeMap<String, PathBuf>;

/// The default one finds nothing.
#[derive(Default)]
pub struct SearchPath {
    /// Absent if the source root is not to be searched either.
    entry_folder: Option<PathBuf>,
    library_folders: Vec<PathBuf>,
    root: OnceCell<Root>,
    listings: RefCell<HashMap<String, Rc<Listing>>>,
}

struct Root {
    folder: PathBuf,
    entry_package: String,
}

impl SearchPath {
    pub fn new(entry_folder: Option<PathBuf>, library_folders: Vec<PathBuf>) -> Self {
        SearchPath { entry_folder, library_folders, ..Self::default() }
    }

    /// Fixes the source root: the entry file's folder, less its package.
    pub(super) fn set_entry_package(&self, package: &str) {
        let Some(entry_folder) = &self.entry_folder else { return };
        let relative: PathBuf = package.split('.').collect();
        let depth = relative.components().count();
        let folder = if entry_folder.ends_with(&relative) {
            entry_folder.ancestors().nth(depth).unwrap_or(entry_folder).to_owned()
        } else if openable(entry_folder).canonicalize().is_ok_and(|full| full.ends_with(&relative))
        {
            entry_folder.join(std::iter::repeat_n("..", depth).collect::<PathBuf>())
        } else {
            entry_folder.clone()
        };
        self.root.get_or_init(|| Root { folder, entry_package: package.to_owned() });
    }

    pub(super) fn find(&self, package: &str, stem: &str) -> Option<PathBuf> {
        self.listing(package).get(stem).cloned()
    }

    /// Folders are listed, rather than asked for each name, because an extension may be in any case.
    pub(super) fn listing(&self, package: &str) -> Rc<Listing> {
        let mut listings = self.listings.borrow_mut();
        let listing = listings.entry_ref(package).or_insert_with(|| {
            let mut listing = Listing::new();
            for folder in self.folders_of(package) {
                for (stem, path) in module_files(&folder) {
                    listing.entry(stem).or_insert(path);
                }
            }
            Rc::new(listing)
        });
        listing.clone()
    }

    pub(super) fn has_package(&self, package: &str) -> bool {
        self.folders_of(package).iter().any(|folder| openable(folder).is_dir())
    }

    fn folders_of(&self, package: &str) -> Vec<PathBuf> {
        // A name from a compiled interface must not lead out of the folders.
        if package.contains(['/', '\\', ':']) {
            return Vec::new();
        }
        let within = |base: &PathBuf| base.join(package.split('.').collect::<PathBuf>());
        let in_root = self.root.get().and_then(|root| {
            if root.entry_package == package {
                self.entry_folder.clone()
            } else {
                Some(within(&root.folder))
            }
        });
        in_root.into_iter().chain(self.library_folders.iter().map(within)).collect()
    }
}

fn openable(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

/// The files in `folder` that may be modules, the preferred ones first.
fn module_files(folder: &Path) -> impl Iterator<Item = (String, PathBuf)> {
    let entries = std::fs::read_dir(openable(folder)).into_iter().flatten().flatten();
    let mut files: Vec<(usize, String, PathBuf)> = entries
        .filter_map(|entry| {
            let name = entry.file_name().into_string().ok()?;
            let (stem, extension) = name.rsplit_once('.')?;
            let rank = EXTENSIONS.iter().position(|known| known.eq_ignore_ascii_case(extension))?;
            let is_file = !entry.file_type().ok()?.is_dir();
            is_file.then(|| (rank, stem.to_owned(), folder.join(&name)))
        })
        .collect();
    files.sort_unstable();
    files.into_iter().map(|(_, stem, path)| (stem, path))
}
