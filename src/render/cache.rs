//! What is slow to make, kept on disk for the next start. A missing, damaged or unwritable cache costs only time.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use crate::gpu::Gpu;
use crate::scene::files;

pub fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// One file: its contents, then their digest with the recipe's. A new recipe replaces the file, so the folder
/// does not grow.
pub struct CacheEntry {
    path: Option<PathBuf>,
    recipe: u64,
}

impl CacheEntry {
    /// Each device has its own, so that a picture does not depend on which one ran first.
    pub fn new(gpu: &Gpu, name: &str, recipe: impl Hash) -> Self {
        let folder =
            std::env::var_os("KARMAN_CACHE").map(PathBuf::from).or_else(|| Some(dirs::cache_dir()?.join("karman")));
        let file = format!("{}-{:016x}", name.replace(' ', "-"), digest(&gpu.info.name));
        Self { path: folder.map(|folder| folder.join(file)), recipe: digest(recipe) }
    }

    fn seal(&self, contents: &[u8]) -> [u8; 8] {
        digest((self.recipe, contents)).to_le_bytes()
    }

    pub fn read(&self) -> Option<Vec<u8>> {
        let mut bytes = std::fs::read(self.path.as_ref()?).ok()?;
        let seal = bytes.split_off(bytes.len().checked_sub(8)?);
        (seal == self.seal(&bytes)).then_some(bytes)
    }

    pub fn write(&self, mut contents: Vec<u8>) {
        let Some(path) = &self.path else { return };
        contents.extend(self.seal(&contents));
        let folder = path.parent().map_or(Ok(()), std::fs::create_dir_all);
        if let Err(error) = folder.and_then(|()| files::write_whole(path, &contents)) {
            log::info!("{} is not kept, so the next start will be as slow: {error}", path.display());
        }
    }
}
