//! The tokens of JSON, in three styles: `Token`, `Bumping` and `Quoting`.

include!(concat!(env!("OUT_DIR"), "/json.rs"));
include!(concat!(env!("OUT_DIR"), "/json_bumping.rs"));
include!(concat!(env!("OUT_DIR"), "/json_quoting.rs"));

/// How much of the `rest` after an opening quote belongs to its string.
fn string_length(rest: &str) -> usize {
    let mut bytes = rest.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => break,
            b'\\' => _ = bytes.next(),
            _ => {}
        }
    }
    rest.len() - bytes.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_string_ends_after_a_quote_that_is_not_escaped() {
        let rests = [r#"", 1"#, r#"a\"b", 1"#, r#"\\", 1"#, r"open\"];
        assert_eq!(rests.map(string_length), [1, 5, 3, 5]);
    }
}
