//! Gets a file's bytes into memory, and out of gzip or zip, within the limit on their size.

use crate::ReadOptions;
use foretide_base::{Cancel, Error, Result};
use memmap2::MmapMut;
use rayon::prelude::*;
use std::borrow::Cow;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use zip::ZipArchive;

const STEP: usize = 1 << 24;
/// Tables seldom pack tighter. What does is measured before any more of it is kept.
const USUAL_RATIO: u64 = 20;

pub const ZIP: &[u8] = b"PK\x03\x04";

/// Reads a regular file of `size` bytes, above 0, on all threads.
pub fn load(path: &str, size: usize, options: &ReadOptions, cancel: &Cancel) -> Result<MmapMut> {
    options.check_bytes("it holds", size as u64)?;
    let failed = |cause: io::Error| {
        Error::new("CANNOT_READ", format!("it could not be read to its end ({cause}). Try again."))
    };
    // Memory of our own, since a mapped file that another program shortens would end the process.
    let mut bytes = MmapMut::map_anon(size).map_err(failed)?;
    // Only a hint. It spares most of the page faults, which cost more than the copying.
    #[cfg(target_os = "linux")]
    let _ = bytes.advise(memmap2::Advice::HugePage);
    bytes.par_chunks_mut(STEP).enumerate().try_for_each(|(index, part)| {
        cancel.check()?;
        let mut file = File::open(path).map_err(failed)?;
        file.seek(SeekFrom::Start((index * STEP) as u64)).map_err(failed)?;
        file.read_exact(part).map_err(failed)
    })?;
    Ok(bytes)
}

fn damaged(cause: impl Display) -> Error {
    let message = format!("the packed data is damaged or cut short ({cause}). Copy it again.");
    Error::new("BAD_FILE", message)
}

struct Meter<'a> {
    options: &'a ReadOptions,
    cancel: &'a Cancel,
    bytes: u64,
}

impl Meter<'_> {
    /// Copies until the source ends, which gives true, or until `enough` bytes have passed in all.
    fn copy(&mut self, from: &mut impl Read, to: &mut impl Write, enough: u64) -> Result<bool> {
        while self.bytes <= enough {
            self.cancel.check()?;
            let copied = io::copy(&mut from.take(STEP as u64), to).map_err(damaged)?;
            self.bytes += copied;
            self.options.check_bytes("it unpacks to", self.bytes)?;
            if copied == 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn gunzip(bytes: &[u8], options: &ReadOptions, cancel: &Cancel) -> Result<Vec<u8>> {
    let open = || flate2::bufread::MultiGzDecoder::new(bytes);
    let (mut decoder, mut out) = (open(), Vec::new());
    let mut meter = Meter { options, cancel, bytes: 0 };
    if !meter.copy(&mut decoder, &mut out, USUAL_RATIO * bytes.len() as u64)? {
        out = Vec::new();
        meter.copy(&mut decoder, &mut io::sink(), u64::MAX)?;
        meter.bytes = 0;
        meter.copy(&mut open(), &mut out, u64::MAX)?;
    }
    Ok(out)
}

/// The only file in an archive, or `None` for a workbook. Either way, its size is checked.
fn unzip(bytes: &[u8], options: &ReadOptions, cancel: &Cancel) -> Result<Option<Vec<u8>>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let declared = archive.decompressed_size().unwrap_or(0);
    options.check_bytes("it unpacks to", declared.try_into().unwrap_or(u64::MAX))?;
    let mut meter = Meter { options, cancel, bytes: 0 };
    let (mut files, mut is_workbook) = (Vec::new(), false);
    for index in 0..archive.len() {
        // The declared sizes may be false.
        let mut entry = archive.by_index(index).map_err(damaged)?;
        meter.copy(&mut entry, &mut io::sink(), u64::MAX)?;
        let name = entry.name_raw();
        is_workbook |= name == b"[Content_Types].xml" || name == b"content.xml";
        if !name.ends_with(b"/") && !name.starts_with(b"__MACOSX/") {
            files.push(index);
        }
    }
    if is_workbook {
        return Ok(None);
    }
    let [only] = files[..] else {
        let message =
            format!("this zip archive has {} files. Unpack it, and give one.", files.len());
        return Err(Error::new("BAD_FILE", message));
    };
    let mut out = Vec::new();
    meter.bytes = 0;
    meter.copy(&mut archive.by_index(only).map_err(damaged)?, &mut out, u64::MAX)?;
    Ok(Some(out))
}

type Unpacked<'a> = (Cow<'a, [u8]>, Option<&'static str>);

/// The bytes inside, and the name of what they were packed in.
pub fn unpack<'a>(bytes: &'a [u8], options: &ReadOptions, cancel: &Cancel) -> Result<Unpacked<'a>> {
    let (inner, packing) = if bytes.starts_with(b"\x1f\x8b") {
        (gunzip(bytes, options, cancel)?, "gzip")
    } else if bytes.starts_with(ZIP) {
        let Some(inner) = unzip(bytes, options, cancel)? else { return Ok((bytes.into(), None)) };
        (inner, "zip")
    } else {
        return Ok((bytes.into(), None));
    };
    if inner.starts_with(b"\x1f\x8b")
        || (inner.starts_with(ZIP) && unzip(&inner, options, cancel)?.is_some())
    {
        return Err(Error::new("BAD_FILE", "it is packed twice. Unpack it first."));
    }
    Ok((inner.into(), Some(packing)))
}

/// An LZ4 frame of `size` bytes, as Arrow files pack their buffers.
pub fn unpack_lz4(bytes: &[u8], size: usize) -> Option<Vec<u8>> {
    let mut out = Vec::new();
    lz4_flex::frame::FrameDecoder::new(bytes).take(size as u64).read_to_end(&mut out).ok()?;
    (out.len() == size).then_some(out)
}
