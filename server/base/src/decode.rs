//! Bytes to text, and back to the same bytes.

use encoding_rs::{SHIFT_JIS, WINDOWS_1252};

/// A file's text, without its byte order mark and trailing NULs. Line ends are left as they are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
}

/// How a file was saved. The default is plain UTF-8.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    charset: Charset,
    byte_order_mark: &'static [u8],
    /// The NULs and DOS end-of-file marks that follow the text.
    padding: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Charset {
    #[default]
    Utf8,
    Utf16(ByteOrder),
    Utf32(ByteOrder),
    ShiftJis,
    /// Latin-1 as Windows extends it. Every byte has a character, so any code page survives it.
    Windows1252,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ByteOrder {
    Little,
    Big,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("this is {0}, not text")]
    Binary(&'static str),
    #[error("this file is damaged {0} text")]
    Damaged(&'static str),
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the new text has a character that {0}, the file's encoding, cannot hold")]
pub struct EncodeError(&'static str);

/// UTF-32's little-endian mark starts with UTF-16's, so it comes first.
const BYTE_ORDER_MARKS: [(&[u8], Charset); 5] = [
    (b"\xEF\xBB\xBF", Charset::Utf8),
    (b"\xFF\xFE\0\0", Charset::Utf32(ByteOrder::Little)),
    (b"\0\0\xFE\xFF", Charset::Utf32(ByteOrder::Big)),
    (b"\xFF\xFE", Charset::Utf16(ByteOrder::Little)),
    (b"\xFE\xFF", Charset::Utf16(ByteOrder::Big)),
];

const MAGIC_NUMBERS: [(&[u8], &str); 10] = [
    (b"\x03\x02\x23\x07", "a compiled SPIR-V module"),
    (b"\x07\x23\x02\x03", "a compiled SPIR-V module"),
    (b"\x89PNG", "a PNG picture"),
    (b"\xFF\xD8\xFF", "a JPEG picture"),
    (b"\x1F\x8B", "a gzip archive"),
    (b"PK\x03\x04", "a ZIP archive"),
    (b"\x7FELF", "an ELF program"),
    (b"%PDF-", "a PDF document"),
    (b"{\\rtf", "an RTF document"),
    (b"\0\x05\x16\x07", "a macOS resource fork"),
];

/// How many bytes the guesses look at.
const SAMPLE: usize = 4096;

pub fn decode(bytes: &[u8]) -> Result<Decoded, DecodeError> {
    if let Some((_, kind)) = MAGIC_NUMBERS.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(DecodeError::Binary(kind));
    }
    let marked = BYTE_ORDER_MARKS.into_iter().find(|(mark, _)| bytes.starts_with(mark));
    let (byte_order_mark, charset) = marked.unwrap_or_else(|| (b"", guess_unicode(bytes)));
    let body = &bytes[byte_order_mark.len()..];
    let (mut text, charset) = match (decode_unicode(body, charset), charset) {
        (Some(text), _) => (text, charset),
        (None, Charset::Utf8) => decode_code_page(body),
        (None, _) => return Err(DecodeError::Damaged(charset.name())),
    };
    let padding = text.split_off(text.trim_end_matches(['\0', '\u{1a}']).len());
    if looks_binary(&text) {
        return Err(DecodeError::Binary("a binary file"));
    }
    Ok(Decoded { text, encoding: Encoding { charset, byte_order_mark, padding } })
}

impl Encoding {
    pub fn name(&self) -> &'static str {
        self.charset.name()
    }

    /// The bytes of a file that holds `text` and is saved like the one that was decoded.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, EncodeError> {
        let text = [text, &self.padding].concat();
        let mut bytes = self.byte_order_mark.to_vec();
        match self.charset {
            Charset::Utf8 => bytes.extend(text.bytes()),
            Charset::Utf16(order) => {
                bytes.extend(text.encode_utf16().flat_map(|unit| order.arrange(unit.to_le_bytes())))
            }
            Charset::Utf32(order) => {
                bytes.extend(text.chars().flat_map(|it| order.arrange(u32::from(it).to_le_bytes())))
            }
            Charset::ShiftJis | Charset::Windows1252 => {
                let page = if self.charset == Charset::ShiftJis { SHIFT_JIS } else { WINDOWS_1252 };
                let (encoded, _, lossy) = page.encode(&text);
                if lossy {
                    return Err(EncodeError(self.name()));
                }
                bytes.extend_from_slice(&encoded);
            }
        }
        Ok(bytes)
    }
}

impl Charset {
    fn name(self) -> &'static str {
        match self {
            Charset::Utf8 => "UTF-8",
            Charset::Utf16(_) => "UTF-16",
            Charset::Utf32(_) => "UTF-32",
            Charset::ShiftJis => "Shift JIS",
            Charset::Windows1252 => "Windows-1252",
        }
    }
}

impl ByteOrder {
    /// Converts between this order and little-endian.
    fn arrange<const N: usize>(self, mut bytes: [u8; N]) -> [u8; N] {
        if self == ByteOrder::Big {
            bytes.reverse();
        }
        bytes
    }

    /// The little-endian code units of `bytes`, unless the last one is cut short.
    fn units<const N: usize>(self, bytes: &[u8]) -> Option<impl Iterator<Item = [u8; N]>> {
        let (units, rest) = bytes.as_chunks::<N>();
        rest.is_empty().then(|| units.iter().map(move |&unit| self.arrange(unit)))
    }
}

/// Source code is mostly ASCII, so in UTF-16 every other byte is mostly zero.
fn guess_unicode(bytes: &[u8]) -> Charset {
    let (pairs, _) = bytes[..bytes.len().min(SAMPLE)].as_chunks::<2>();
    let is_ascii = |order: ByteOrder, pair: [u8; 2]| matches!(order.arrange(pair), [1..128, 0]);
    let fits = |&order: &ByteOrder| {
        pairs.len() > 1
            && pairs.iter().filter(|&&pair| is_ascii(order, pair)).count() * 2 > pairs.len()
    };
    [ByteOrder::Little, ByteOrder::Big].into_iter().find(fits).map_or(Charset::Utf8, Charset::Utf16)
}

fn decode_unicode(bytes: &[u8], charset: Charset) -> Option<String> {
    match charset {
        Charset::Utf16(order) => char::decode_utf16(order.units(bytes)?.map(u16::from_le_bytes))
            .map(Result::ok)
            .collect(),
        Charset::Utf32(order) => {
            order.units(bytes)?.map(|unit| char::from_u32(u32::from_le_bytes(unit))).collect()
        }
        _ => str::from_utf8(bytes).ok().map(str::to_owned),
    }
}

/// Shift JIS must be told from Latin-1 because its second bytes can be `\`, which would join a
/// comment to the next line. An accented letter before an ASCII one is valid Shift JIS too, so only
/// kana, or two Japanese characters in a row, count as evidence.
fn decode_code_page(bytes: &[u8]) -> (String, Charset) {
    let is_wide = |it: char| ('\u{3000}'..='\u{9fff}').contains(&it);
    let is_japanese = |text: &str| {
        text.contains(|it| ('\u{3000}'..='\u{30ff}').contains(&it))
            || text.chars().zip(text.chars().skip(1)).any(|(a, b)| is_wide(a) && is_wide(b))
    };
    match SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes) {
        Some(text) if is_japanese(&text) && SHIFT_JIS.encode(&text).0 == bytes => {
            (text.into_owned(), Charset::ShiftJis)
        }
        _ => (WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(), Charset::Windows1252),
    }
}

/// A stray control character is a slip for the lexer to point at; many of them are not text.
/// Backspaces and escapes are how `man` writes bold.
fn looks_binary(text: &str) -> bool {
    let sample = &text.as_bytes()[..text.len().min(SAMPLE)];
    let controls = sample.iter().filter(|byte| matches!(byte, 0..=7 | 14..=26 | 28..=31)).count();
    controls > 2 && controls * 25 > sample.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(bytes: &[u8], text: &str, name: &str) {
        let decoded = decode(bytes).unwrap();
        assert_eq!((decoded.text.as_str(), decoded.encoding.name()), (text, name));
        assert_eq!(decoded.encoding.encode(text).unwrap(), bytes);
    }

    #[test]
    fn text_is_read_and_written_back_as_it_was_saved() {
        check(b"", "", "UTF-8");
        check(b"\xEF\xBB\xBFint a;\r\n\0", "int a;\r\n", "UTF-8");
        check(b"\xFF\xFEa\0\xE9\0\0\0", "aé", "UTF-16");
        check(b"\0i\0n\0t", "int", "UTF-16");
        check(b"\xFF\xFE\0\0a\0\0\0", "a", "UTF-32");
        check(b"// r\xE9el\n", "// réel\n", "Windows-1252");
        check(b"// \x89\xC2\x94\x5C\n", "// 可能\n", "Shift JIS");
    }

    #[test]
    fn what_is_not_text_is_named() {
        let message = |bytes: &[u8]| decode(bytes).unwrap_err().to_string();
        assert_eq!(
            message(b"\x03\x02\x23\x07\0\0\x01\0"),
            "this is a compiled SPIR-V module, not text"
        );
        assert_eq!(message(b"\x01\x02\0\0\0\0\x90\x91abc"), "this is a binary file, not text");
        assert_eq!(message(b"\xFF\xFEa\0b"), "this file is damaged UTF-16 text");
    }

    #[test]
    fn a_character_that_the_code_page_lacks_is_refused() {
        assert!(decode(b"// \xE9").unwrap().encoding.encode("// 波").is_err());
    }

    #[test]
    fn whatever_decodes_encodes_to_the_same_bytes() {
        let alphabet = b"\0\n a\\\x81\x82\xA0\xBB\xBF\xC3\xD8\xE9\xEF\xFA\xFE\xFF";
        let mut seed: u32 = 1;
        let mut next = |bound: usize| {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (seed >> 16) as usize % bound
        };
        for _ in 0..20_000 {
            let bytes: Vec<u8> = (0..next(9)).map(|_| alphabet[next(alphabet.len())]).collect();
            if let Ok(decoded) = decode(&bytes) {
                assert_eq!(decoded.encoding.encode(&decoded.text).unwrap(), bytes);
            }
        }
    }
}
