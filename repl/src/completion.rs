//! What Tab offers: a command, a name, or a member of the static type of what precedes a dot.

use czvm_bytecode::Name;
use czvm_compiler::Session;
use czvm_compiler::explain::Side;
use czvm_compiler::syntax::lexer::TokenKind;

use crate::commands::COMMANDS;
use crate::highlight;
use crate::input::{code_tokens, identifiers};

/// The variable to which a receiver is assigned, so that the checker works out its type.
const PROBE: &str = "$receiver";

/// The word that `typed` ends with, and the names that it may stand for.
pub fn complete<'a>(session: &Session, typed: &'a str) -> (&'a str, Vec<String>) {
    let before = typed.trim_end_matches(|it: char| it.is_alphanumeric() || matches!(it, '_' | '$'));
    let word = &typed[before.len()..];
    let mut names: Vec<Name> = match before.strip_suffix('.') {
        Some(before_dot) => member_names(session, before_dot),
        None if before == ":" => COMMANDS.iter().map(|command| command.name[1..].into()).collect(),
        None => {
            let others =
                identifiers(before).map(Name::from).chain(highlight::keywords().map(Name::from));
            session.visible_names().into_iter().chain(others).collect()
        }
    };
    names.retain(|name| name.starts_with(word));
    names.sort();
    names.dedup();
    (word, names.iter().map(Name::to_string).collect())
}

fn member_names(session: &Session, before_dot: &str) -> Vec<Name> {
    let receiver = last_operand(before_dot);
    let context = &before_dot[..before_dot.len() - receiver.len()];
    let members = |value: &str, side| {
        let block = format!("{{ var {PROBE} = ({value}); }}");
        [within(context, &block), block].into_iter().find_map(|text| {
            session.inspect(&text, |program| program.members_of_local(PROBE, side)).ok().flatten()
        })
    };
    let side = if context.starts_with(":e") { Side::Instance } else { Side::Static };
    let of_class = || members(&format!("({receiver}) null"), side);
    members(receiver, Side::Instance).or_else(of_class).unwrap_or_default()
}

/// The expression that a `.` after `text` would select from: `b.c(d)` in `a + b.c(d)`.
fn last_operand(text: &str) -> &str {
    use TokenKind::*;
    // Where the current operand starts, at each level of brackets.
    let mut starts = vec![0];
    let mut previous = Dot;
    let mut is_naming_class = false;
    for token in code_tokens(text) {
        let is_atom =
            matches!(token.kind, Identifier | This | New | OpenParen) || token.kind.is_literal();
        let goes_on = is_naming_class
            || matches!((previous, token.kind), (Dot | ColonColon, _) | (Identifier, OpenParen));
        if let Some(start) = starts.last_mut().filter(|_| is_atom && !goes_on) {
            *start = token.start as usize;
        }
        match token.kind {
            OpenParen | OpenBracket => starts.push(token.end as usize),
            CloseParen | CloseBracket if starts.len() > 1 => drop(starts.pop()),
            _ => {}
        }
        let is_in_type = matches!(token.kind, Identifier | Dot | Less | Greater | Comma);
        is_naming_class = token.kind == New || (is_naming_class && is_in_type);
        previous = token.kind;
    }
    &text[starts.last().copied().unwrap_or(0)..]
}

/// A bracket that has not been closed, or the input as a whole.
struct Level {
    /// The token before the bracket.
    introducer: Option<TokenKind>,
    holds_statements: bool,
    closer: &'static str,
    /// The last place at this level where a block could start.
    opening: Option<usize>,
}

/// The unfinished `context`, with `block` for its last statement and its brackets closed, so that
/// the block sees the same parameters and local variables.
fn within(context: &str, block: &str) -> String {
    use TokenKind::*;
    let whole = Level { introducer: None, holds_statements: true, closer: "", opening: Some(0) };
    let (mut levels, mut introducer) = (vec![whole], None);
    for token in code_tokens(context) {
        let mut open = |closer, holds_statements| {
            levels.push(Level { introducer, holds_statements, closer, opening: None });
        };
        match token.kind {
            OpenBrace => open(if introducer == Some(Try) { "} finally {}" } else { "}" }, true),
            OpenParen => open(")", false),
            OpenBracket => open("]", false),
            _ => {}
        }
        let is_closer = matches!(token.kind, CloseBrace | CloseParen | CloseBracket);
        let closed = if is_closer && levels.len() > 1 { levels.pop() } else { None };
        let ends_header = closed.is_some_and(|it| matches!(it.introducer, Some(If | For | While)));
        if let Some(level) = levels.last_mut() {
            let ends_statement = matches!(token.kind, OpenBrace | CloseBrace | Semicolon);
            if ends_header || token.kind == Arrow || (ends_statement && level.holds_statements) {
                level.opening = Some(token.end as usize);
            }
        }
        introducer = Some(token.kind);
    }
    while levels.pop_if(|level| level.opening.is_none()).is_some() {}
    let start = levels.last().and_then(|level| level.opening).unwrap_or(0);
    let endings = levels
        .iter()
        .rev()
        .flat_map(|level| [if level.holds_statements { ";" } else { "" }, level.closer]);
    [&context[..start], block].into_iter().chain(endings).collect()
}

#[cfg(test)]
mod tests {
    use czvm_compiler::{Compiler, Options, Session};

    #[test]
    fn members_follow_the_static_type_wherever_the_receiver_stands() {
        let session = Session::new(Compiler::new(czvm_stdlib::archive(), Options::default()));
        for (typed, expected) in [
            ("1 + \"a\".repeat(2).isBl", "isBlank"),
            ("f(1, new int[2].len", "length"),
            (
                "var m = new java.util.HashMap<String, String>().keySet().conta",
                "contains containsAll",
            ),
            ("((Object) \"a\").isBl", ""),
            ("(int) Integer.MAX_V", "MAX_VALUE"),
            (":type \"a\".isBl", "isBlank"),
            (":explain String.isBl", "isBlank"),
            (":ex", "explain"),
            ("int f(String text) {\n return 1 + text.isBl", "isBlank"),
            ("int f(String quantity) { return quan", "quantity"),
            ("class A { private int secret; void f() { try { this.sec", "secret"),
            ("for (String s : new String[0]) println(s.isBl", "isBlank"),
            ("java.util.List.of(\"a\").forEach(s -> s.isBl", "isBlank"),
            ("class A {} int A.extra() { return 1; } new A().ext", "extra"),
            ("interface I { String m() { return \"\"; } } new I().I::m().isBl", "isBlank"),
            ("nonsense.", ""),
        ] {
            assert_eq!(super::complete(&session, typed).1.join(" "), expected, "{typed}");
        }
    }
}
