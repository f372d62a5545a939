//! From bytes to text with `\n` line ends.

use anyhow::{Result, bail};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub fn text(bytes: &[u8]) -> Result<String> {
    // Without a mark, UTF-16 shows by the zero byte of each ASCII character.
    let zeros_at = |parity| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let encoding = match Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding,
        None if 4 * zeros_at(1) > bytes.len() => UTF_16LE,
        None if 4 * zeros_at(0) > bytes.len() => UTF_16BE,
        None if std::str::from_utf8(bytes).is_ok() => UTF_8,
        // Numbers are the same in every code page, so a wrong guess only changes titles.
        None => WINDOWS_1252,
    };
    let text = if encoding == UTF_8 { String::from_utf8_lossy(bytes) } else { encoding.decode(bytes).0 };
    if text.contains('\0') {
        bail!("the input is not text: save the table as CSV, in UTF-8 or UTF-16");
    }
    // Joined files have marks in the middle, and DOS ends a file with Ctrl-Z.
    let text =
        text.replace(['\u{feff}', '\u{200b}', '\u{1a}'], "").replace("\r\r\n", "\n").replace("\r\n", "\n");
    Ok(text.replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n"))
}
