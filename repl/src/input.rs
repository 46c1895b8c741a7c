//! Decides whether what has been typed is a whole input, and forgives its last `;`.

use czvm_compiler::diagnostics::{Diagnostic, Diagnostics};
use czvm_compiler::source::{FileId, Language, SourceFile};
use czvm_compiler::syntax::lexer::{self, TokenKind};
use czvm_compiler::syntax::{self, ast, with_deep_stack};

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
    let Some(last) = code_tokens(text).last() else { return Some(text.into()) };
    let (code, comments) = text.split_at(last.end as usize);

    // One expression shows its value with or without a `;`.
    let bare = code.strip_suffix(';').unwrap_or(code);
    if is_expression(bare) {
        return Some(format!("{bare}{comments}"));
    }
    let errors = syntax_errors(text);
    if errors.is_empty() {
        return Some(text.into());
    }
    // `if (a)` and `void f()` would parse with a `;`, but are waiting for their body, as a bare `try`
    // is for its `catch`.
    if ["{}", "finally {}"].iter().any(|rest| is_well_formed(&format!("{code} {rest}"))) {
        return None;
    }
    // A `switch` at the start is read as a statement unless it is in brackets.
    let repairs = [format!("{code};"), bare.into(), format!("({bare})")];
    if let Some(repaired) = repairs.into_iter().find(|repaired| is_well_formed(repaired)) {
        return Some(repaired + comments);
    }
    errors.iter().all(|error| error.span.start < last.end).then(|| text.into())
}

fn is_expression(text: &str) -> bool {
    parse(text, |module, errors| {
        errors.is_empty() && module.items.is_empty() && module.final_expression.is_some()
    })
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

pub fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    let names = lexer::tokens(text).filter(|token| token.kind == TokenKind::Identifier);
    names.map(|token| &text[token.start as usize..token.end as usize])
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
    parse(text, |_, errors| errors)
}

pub fn is_well_formed(text: &str) -> bool {
    syntax_errors(text).is_empty()
}

fn parse<T>(text: &str, look: impl FnOnce(ast::Module, Vec<Diagnostic>) -> T) -> T {
    let file = SourceFile::new(Default::default(), text.into(), Language::Cz);
    let diagnostics = Diagnostics::new();
    with_deep_stack(|| {
        look(syntax::parse(&file, FileId::default(), &diagnostics), diagnostics.take())
    })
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
        assert_eq!(finish("f();").as_deref(), Some("f()"));
    }

    #[test]
    fn wrong_input_is_passed_on_to_be_reported() {
        for text in ["f(1;", "int 1 = 2;", "}", "f(\"a)"] {
            assert_eq!(finish(text).as_deref(), Some(text));
        }
    }
}
