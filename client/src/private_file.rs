//! Files that hold a secret: readable by their owner alone, and either whole or absent after a crash.

use std::fs::{DirBuilder, File};
use std::io::{self, Read, Write};
use std::path::Path;

use tempfile::NamedTempFile;

const MAX_BYTES: u64 = 64 * 1_024;

/// The file's text, as any editor may have saved it.
pub fn read(path: &Path) -> io::Result<String> {
    let bytes = read_bytes(path)?;
    let text = moltid_shared::text::decode(&bytes);
    text.map(Into::into)
        .ok_or_else(|| io::Error::new(io::ErrorKind::InvalidData, "it is not text"))
}

pub(crate) fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?
        .take(MAX_BYTES + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(io::Error::new(
            io::ErrorKind::InvalidData,
            "it is over 64 KiB",
        ));
    }
    Ok(bytes)
}

/// Fails with `AlreadyExists`, and changes nothing, if the file is there or another process makes it first.
pub fn create(path: &Path, text: &str) -> io::Result<()> {
    write_temporary(path, text)?.persist_noclobber(path)?;
    sync_folder(path);
    Ok(())
}

/// A file that is there already keeps its permissions and its owner, and a link to it still leads to it.
pub fn replace(path: &Path, text: &str) -> io::Result<()> {
    let old = path.metadata().ok();
    let path = &path.canonicalize().unwrap_or(path.into());
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Err(io::Error::other("it is not a regular file"));
    }
    let temporary = write_temporary(path, text)?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            fchown(temporary.as_file(), Some(old.uid()), Some(old.gid()))?;
        }
        temporary.as_file().set_permissions(old.permissions())?;
    }
    temporary.persist(path)?;
    sync_folder(path);
    Ok(())
}

/// Makes the folder and any above it, for their owner alone.
pub fn create_folder(folder: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}

fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// A temporary file has mode 0600 from its first moment.
fn write_temporary(path: &Path, text: &str) -> io::Result<NamedTempFile> {
    create_folder(folder_of(path))?;
    let mut temporary = NamedTempFile::new_in(folder_of(path))?;
    temporary.write_all(text.as_bytes())?;
    temporary.as_file().sync_all()?;
    Ok(temporary)
}

/// Not every system can sync a folder, and the file is in place either way.
fn sync_folder(path: &Path) {
    let _ = File::open(folder_of(path)).and_then(|folder| folder.sync_all());
}
