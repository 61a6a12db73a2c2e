use crate::ReadOptions;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use foretide_base::{Error, Result};
use std::borrow::Cow;

const SAMPLE_BYTES: usize = 1 << 20;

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

fn choose_encoding(bytes: &[u8], options: &ReadOptions) -> Result<(&'static Encoding, Note)> {
    if let Some(label) = &options.encoding {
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
    let earlier =
        options.like.encoding.as_ref().and_then(|name| Encoding::for_label(name.as_bytes()));
    if let Some(encoding) = earlier.filter(|encoding| encoding.output_encoding() != UTF_8) {
        return Ok((encoding, None));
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

pub struct Decoded<'a> {
    pub text: Cow<'a, str>,
    pub encoding: &'static str,
    pub note: Note,
}

pub fn decode<'a>(bytes: &'a [u8], options: &ReadOptions) -> Result<Decoded<'a>> {
    let has_zero = |bytes: &[u8]| bytes[..bytes.len().min(SAMPLE_BYTES)].contains(&0);
    if options.encoding.is_none()
        && !has_zero(bytes)
        && let Ok(text) = simdutf8::basic::from_utf8(bytes)
    {
        let text = text.trim_start_matches('\u{feff}').into();
        return Ok(Decoded { text, encoding: UTF_8.name(), note: None });
    }
    let (encoding, note) = choose_encoding(bytes, options)?;
    let (text, used, damaged) = encoding.decode(bytes);
    let line_of = |mark: char| text.split(mark).next().unwrap_or("").matches('\n').count() + 1;
    if has_zero(text.as_bytes()) {
        let message = format!(
            "this is not a text file, as line {} has a zero byte. Save it as CSV, JSON, xlsx, Parquet or Arrow.",
            line_of('\0')
        );
        return Err(Error::new("BAD_FILE", message));
    }
    if damaged {
        let line = line_of('\u{fffd}');
        let message = format!(
            "line {line} is not valid {}. Set --encoding, or save it as UTF-8.",
            used.name()
        );
        return Err(Error::new("BAD_ENCODING", message));
    }
    Ok(Decoded { text, encoding: used.name(), note })
}
