//! Writes results so that a failure leaves earlier files whole.
//!
//! A file is written beside its place under a temporary name, and takes the place by one rename.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use tempfile::NamedTempFile;

use crate::error::{Error, Result, refuse};

/// Where a result is going. Nothing is replaced until [`finish`](Self::finish).
pub(super) struct Sink {
    name: String,
    target: Target,
}

enum Target {
    Standard(io::Stdout),
    /// A device or a pipe, which cannot be replaced.
    Direct(File),
    Staged(NamedTempFile, PathBuf),
}

impl Sink {
    /// A file, or standard output.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path else {
            return Ok(Self {
                name: "to standard output".into(),
                target: Target::Standard(io::stdout()),
            });
        };
        let name = path.display().to_string();
        let target = staged(path).map_err(|cause| Error::writing(&name, &cause))?;
        Ok(Self { name, target })
    }

    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        let written = match &mut self.target {
            Target::Standard(out) => out.write_all(bytes).and_then(|()| out.flush()),
            Target::Direct(file) => file.write_all(bytes),
            Target::Staged(file, _) => file.as_file_mut().write_all(bytes),
        };
        written.map_err(|cause| Error::writing(&self.name, &cause))
    }

    /// Without this, a crash just after the rename could leave an empty file in the old one's place.
    fn sync(&self) -> Result<()> {
        let Target::Staged(file, _) = &self.target else { return Ok(()) };
        file.as_file().sync_all().map_err(|cause| Error::writing(&self.name, &cause))
    }

    fn rename(self) -> Result<()> {
        let Target::Staged(file, path) = self.target else { return Ok(()) };
        file.persist(path).map(drop).map_err(|fault| Error::writing(&self.name, &fault.error))
    }

    pub fn finish(self) -> Result<()> {
        self.sync()?;
        self.rename()
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.put(bytes).map(|()| bytes.len()).map_err(io::Error::other)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes a whole file, or standard output.
pub(super) fn write(path: Option<&Path>, bytes: &[u8]) -> Result<()> {
    let mut sink = Sink::open(path)?;
    sink.put(bytes)?;
    sink.finish()
}

/// Where a chain of links ends, whether or not a file is there yet. None if it passes through one
/// of the process's open files, as `/dev/stdout` does.
fn followed(path: &Path) -> io::Result<Option<PathBuf>> {
    /// Linux's own limit.
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        let is_of_open_files = |real: PathBuf| {
            real.ends_with("fd") && (real.starts_with("/proc") || real.starts_with("/dev"))
        };
        if fs::canonicalize(&folder).is_ok_and(is_of_open_files) {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("its links go round in a circle"))
}

fn staged(path: &Path) -> io::Result<Target> {
    // A link stays a link, and the file that it points to is replaced.
    let Some(path) = followed(path)? else {
        // The shell has emptied the file already, unless it is to be added to.
        return File::options().append(true).open(path).map(Target::Direct);
    };
    let existing = fs::metadata(&path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return File::options().write(true).open(path).map(Target::Direct);
    } else if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // An ordinary file's permissions, where the crate would make a private one.
    let file = tempfile::Builder::new()
        .prefix(".gridbook-")
        .make_in(folder, |path| File::create_new(path))?;
    if let Some(existing) = existing {
        #[cfg(unix)]
        keep_owner(file.as_file(), &existing);
        file.as_file().set_permissions(existing.permissions())?;
    }
    Ok(Target::Staged(file, path))
}

/// Only root may give a file away, but a member of its group may keep that.
#[cfg(unix)]
fn keep_owner(file: &File, existing: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let group = Some(existing.gid());
    _ = fchown(file, Some(existing.uid()), group).or_else(|_| fchown(file, None, group));
}

/// Writes all of `files` under `folder`. None is replaced until all are written.
pub(super) fn write_all(folder: &Path, files: &[crate::File]) -> Result<()> {
    let stage = |crate::File { path: name, bytes }: &crate::File| {
        let path = folder.join(name);
        let parent = path.parent().unwrap_or(folder);
        fs::create_dir_all(parent).map_err(|cause| {
            Error::writing(format_args!("the folder {}", parent.display()), &cause)
        })?;
        let mut sink = Sink::open(Some(&path))?;
        sink.put(bytes)?;
        sink.sync().map(|()| sink)
    };
    // The first fault is the one to report, whichever thread meets it.
    let staged: Vec<_> = files.par_iter().map(stage).collect();
    staged.into_iter().collect::<Result<Vec<_>>>()?.into_iter().try_for_each(Sink::rename)
}

/// Refuses an output that is the input. No input is standard input, which may come from a file.
pub(super) fn check_apart(input: Option<&Path>, output: Option<&Path>) -> Result<()> {
    let real = |path: &Path| fs::canonicalize(path).ok().filter(|path| path.is_file());
    let input = real(input.unwrap_or(Path::new("/dev/stdin")));
    if input.is_some() && input == real(output.unwrap_or(Path::new("/dev/stdout"))) {
        refuse!("the output would replace the input; write to another file");
    }
    Ok(())
}
