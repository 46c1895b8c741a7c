//! Natives that read floating-point numbers in Java's syntax.

use std::str::FromStr;

use czvm_vm::{Abort, Natives, Value};

pub(crate) fn define(natives: &mut Natives) {
    natives.define("java.lang.Double", "parseDouble", |call| {
        parse(&call.string(0)?).map(Value::Double).map_err(malformed)
    });
    natives.define("java.lang.Float", "parseFloat", |call| {
        parse(&call.string(0)?).map(Value::Float).map_err(malformed)
    });
}

fn malformed(message: String) -> Abort {
    Abort::throw("java.lang.NumberFormatException", message)
}

/// Rust's syntax is Java's, less its suffixes and with more spellings of infinity and NaN.
fn parse<Number: FromStr>(text: &str) -> Result<Number, String> {
    let text = text.trim_matches(|character| character <= ' ');
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let number = if matches!(unsigned, "NaN" | "Infinity") {
        text.parse().ok()
    } else if unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        text.strip_suffix(['d', 'D', 'f', 'F']).unwrap_or(text).parse().ok()
    } else {
        None
    };
    number.ok_or_else(|| complaint(text, unsigned))
}

fn complaint(text: &str, unsigned: &str) -> String {
    let digits = unsigned.chars().take_while(|&next| next.is_ascii_digit() || next == '.');
    if text.is_empty() {
        "empty String".to_owned()
    } else if digits.filter(|&next| next == '.').count() > 1 {
        "multiple points".to_owned()
    } else {
        format!("For input string: \"{text}\"")
    }
}
