use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use foretide_base::{Cancel, Error, Result};
use std::borrow::Cow;
use std::io::Read;

const SAMPLE_BYTES: usize = 1 << 20;

pub fn gunzip(bytes: &[u8], max_bytes: usize, cancel: &Cancel) -> Result<Vec<u8>> {
    let mut decoder = flate2::bufread::MultiGzDecoder::new(bytes);
    let mut out = Vec::new();
    loop {
        cancel.check()?;
        let read = decoder.by_ref().take(1 << 24).read_to_end(&mut out).map_err(|cause| {
            let message =
                format!("the gzip data is damaged or cut short ({cause}). Copy it again.");
            Error::new("BAD_FILE", message)
        })?;
        if out.len() > max_bytes {
            let message = format!("it unpacks to more than {max_bytes} bytes. Split the file.");
            return Err(Error::new("LIMIT_EXCEEDED", message));
        }
        if read == 0 {
            return Ok(out);
        }
    }
}

/// UTF-16 without a mark shows as a zero in every other byte of its ASCII characters.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(512)].as_chunks::<2>().0;
    let mostly_zero = |side: usize| {
        pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() * 2 > pairs.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(side, _)| mostly_zero(side))
        .map(|found| found.1)
}

type Note = Option<(&'static str, String)>;

fn choose_encoding(bytes: &[u8], label: Option<&str>) -> Result<(&'static Encoding, Note)> {
    if let Some(label) = label {
        let unknown = || {
            let message =
                format!("the encoding \"{label}\" is unknown. Try utf-8, utf-16 or windows-1252.");
            Error::new("BAD_OPTION", message)
        };
        return Ok((Encoding::for_label(label.as_bytes()).ok_or_else(unknown)?, None));
    }
    if let Some(encoding) = Encoding::for_bom(bytes).map(|found| found.0).or(unmarked_utf16(bytes))
    {
        return Ok((encoding, None));
    }
    let valid = Encoding::utf8_valid_up_to(bytes);
    // Legacy text hardly ever forms valid multi-byte UTF-8, so a file with much of it is damaged UTF-8.
    let lead = |chunk: std::str::Utf8Chunk| {
        chunk.valid().chars().filter(|c| !c.is_ascii()).count() as i64
            - 2 * chunk.invalid().len() as i64
    };
    if valid == bytes.len() || bytes.utf8_chunks().map(lead).sum::<i64>() >= 0 {
        return Ok((UTF_8, None));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let start = bytes[..valid].iter().rposition(|&byte| byte == b'\n').unwrap_or(0);
    detector.feed(&bytes[start..bytes.len().min(valid + SAMPLE_BYTES)], false);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let note = format!(
        "The file is not UTF-8 and was read as {}. If names look wrong, set --encoding.",
        guess.name()
    );
    Ok((guess, Some(("GUESSED_ENCODING", note))))
}

pub fn decode<'a>(bytes: &'a [u8], label: Option<&str>) -> Result<(Cow<'a, str>, Note)> {
    let (encoding, note) = choose_encoding(bytes, label)?;
    let (text, used, damaged) = encoding.decode(bytes);
    if text.bytes().take(SAMPLE_BYTES).any(|byte| byte == 0) {
        let message = "this is not a text or Parquet file. Save it as CSV, JSON or Parquet.";
        return Err(Error::new("BAD_FILE", message));
    }
    if damaged {
        let line = text.split('\u{fffd}').next().unwrap_or("").matches('\n').count() + 1;
        let message = format!(
            "line {line} is not valid {}. Set --encoding, or save it as UTF-8.",
            used.name()
        );
        return Err(Error::new("BAD_ENCODING", message));
    }
    Ok((text, note))
}
