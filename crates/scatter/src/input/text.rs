//! Text files in the encodings that editors and spreadsheets save.

use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads at most `max_megabytes` of text, with every line ending in `\n`. An error completes the
/// sentence "cannot read FILE: …".
pub fn read(source: impl Read, max_megabytes: u64) -> Result<String, String> {
    let mut bytes = Vec::new();
    let mut limited = source.take(4096);
    // The start alone shows a binary file, however long it is.
    limited.read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    decode(&bytes)?;
    limited.set_limit(max_megabytes << 20);
    limited.read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    if bytes.len() as u64 > max_megabytes << 20 {
        return Err(too_large(max_megabytes));
    }
    decode(&bytes)
}

/// [`read`], for a file by its path.
pub fn read_file(path: &std::path::Path, max_megabytes: u64) -> Result<String, String> {
    let file = std::fs::File::open(path).map_err(|error| error.to_string())?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > max_megabytes << 20) {
        return Err(too_large(max_megabytes));
    }
    read(file, max_megabytes)
}

fn too_large(max_megabytes: u64) -> String {
    format!("it is larger than the limit of {max_megabytes} MB")
}

fn decode(bytes: &[u8]) -> Result<String, String> {
    // `decode` lets a byte-order mark overrule the guess.
    let (text, ..) = guess_encoding(bytes).decode(bytes);
    if text.contains(|c: char| c < ' ' && !matches!(c, '\t' | '\n' | '\r' | '\x0c' | '\x1a')) {
        return Err("it is not text; save it as UTF-8, UTF-16 or Windows-1252".into());
    }
    // Ctrl-Z ends the files of some instruments.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    Ok(if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into()
    })
}

/// Numbers and names are ASCII, so in UTF-16 most characters have a zero in one half.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(4096)];
    let mostly_zero = |half: usize| {
        4 * start.iter().skip(half).step_by(2).filter(|&&byte| byte == 0).count() > start.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_common_encoding_gives_the_same_text() {
        let saved = "t (µs)\r\n1\r\n";
        let utf16 =
            |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let files: [Vec<u8>; 6] = [
            format!("\u{feff}{saved}").into(),
            b"t (\xb5s)\r1\r".into(),
            utf16(&format!("\u{feff}{saved}"), u16::to_le_bytes),
            utf16(&format!("\u{feff}{saved}"), u16::to_be_bytes),
            utf16(saved, u16::to_le_bytes),
            utf16(saved, u16::to_be_bytes),
        ];
        for file in files {
            assert_eq!(read(file.as_slice(), 1).as_deref(), Ok("t (µs)\n1\n"));
        }
    }

    #[test]
    fn endless_input_is_refused() {
        assert!(read(std::io::repeat(0), 1000).is_err_and(|why| why.contains("not text")));
        assert!(read(std::io::repeat(b'1'), 1).is_err_and(|why| why.contains("1 MB")));
    }
}
