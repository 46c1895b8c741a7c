//! Decides whether what has been typed is a whole input, and forgives its last `;`.

use czvm_compiler::diagnostics::{Diagnostic, Diagnostics};
use czvm_compiler::source::{FileId, Language, SourceFile};
use czvm_compiler::syntax::lexer::{self, TokenKind};
use czvm_compiler::syntax::{self, with_deep_stack};

/// What messages and traces call text that was typed.
pub const NAME: &str = "input";

pub fn is_command(text: &str) -> bool {
    text.trim_start().starts_with(':')
}

/// The text to compile for `text`, or nothing if more lines must follow.
pub fn finish(text: &str) -> Option<String> {
    if is_command(text) {
        return Some(text.into());
    }
    if has_open_ending(text) {
        return None;
    }
    let errors = syntax_errors(text);
    let Some(last) = code_tokens(text).last().filter(|_| !errors.is_empty()) else {
        return Some(text.into());
    };
    let (code, comments) = text.split_at(last.end as usize);
    let parses = |text: &String| syntax_errors(text).is_empty();
    // `if (a)` and `void f()` would parse with a `;`, but are waiting for their body.
    if parses(&format!("{code} {{}}")) {
        return None;
    }
    let repaired = match code.strip_suffix(';') {
        Some(expression) => format!("{expression}{comments}"),
        None => format!("{code};{comments}"),
    };
    if parses(&repaired) {
        return Some(repaired);
    }
    errors.iter().all(|error| error.span.start < last.end).then(|| text.into())
}

/// Whether `line` can only continue the input before it, even if that looked whole.
pub fn continues(line: &str) -> bool {
    use TokenKind::{AndAnd, Catch, Dot, Else, Finally, OrOr, Question};
    let first = code_tokens(line).next();
    first.is_some_and(|token| {
        matches!(token.kind, Else | Catch | Finally | Dot | Question | AndAnd | OrOr)
    })
}

pub fn code_tokens(text: &str) -> impl Iterator<Item = lexer::Token> {
    lexer::tokens(text).filter(|token| token.kind != TokenKind::Comment)
}

/// Whether a brace, comment or text block is still open, whatever mistakes come before it.
fn has_open_ending(text: &str) -> bool {
    let mut depth = 0;
    for token in code_tokens(text) {
        let rest = &text[token.start as usize..];
        match token.kind {
            TokenKind::OpenBrace => depth += 1,
            TokenKind::CloseBrace => depth -= 1,
            TokenKind::Invalid if rest.starts_with("/*") || rest.starts_with("\"\"\"") => {
                return true;
            }
            // An unclosed string may have swallowed a closing brace.
            TokenKind::Invalid if rest.starts_with(['"', '\'']) => return false,
            _ => {}
        }
    }
    depth > 0
}

fn syntax_errors(text: &str) -> Vec<Diagnostic> {
    let file = SourceFile::new(Default::default(), text.into(), Language::Cz);
    let diagnostics = Diagnostics::new();
    with_deep_stack(|| drop(syntax::parse(&file, FileId::default(), &diagnostics)));
    diagnostics.take()
}

#[cfg(test)]
mod tests {
    use super::finish;

    #[test]
    fn unfinished_input_waits_for_more() {
        for text in [
            "class A {",
            "class A",
            "int f(int x)",
            "if (a)",
            "1 +",
            "f(1,",
            "/* a",
            "s = \"\"\"\n",
            "try { f(); }",
            "class A { int 1;",
        ] {
            assert_eq!(finish(text), None, "{text}");
        }
    }

    #[test]
    fn a_last_semicolon_is_optional() {
        assert_eq!(finish("int x = 1 // one").as_deref(), Some("int x = 1; // one"));
        assert_eq!(finish("A a = new A()").as_deref(), Some("A a = new A();"));
        assert_eq!(finish("1 + 2;").as_deref(), Some("1 + 2"));
    }

    #[test]
    fn wrong_input_is_passed_on_to_be_reported() {
        for text in ["f(1;", "int 1 = 2;", "}", "f(\"a)"] {
            assert_eq!(finish(text).as_deref(), Some(text));
        }
    }
}
