//! Changes to source text by word, by bracketed group and by line, which often leave it parsing.

use std::ops::Range;

use fastrand::Rng;

/// A word from one of these rows is usually replaced by another from the same row.
const ROWS: [&str; 8] = [
    "int long double float char byte short boolean void var Object String Integer Runnable int[] \
     Object[] This Comparable<String> java.util.List<?>",
    "static final abstract private protected public default sealed inner virtual native @Override",
    "class interface enum record object module method",
    "extends implements requires override updates permits imports isa instanceof",
    "return throw yield assert break continue new",
    "0 1 -1 2147483647 1L 1.5 1f 'c' \"s\" null true false this super this.class new{} ()->{}",
    "+ - * / % & | ^ << >> >>> && || == != < <= = += >>= ++ ! ~ ? : :: -> @ # . ... ,",
    "if while for switch synchronized catch",
];

/// What may be put around a bracketed group or a line, which stands at `$`.
const WRAPPINGS: [&str; 12] = [
    "try { $ } finally { }",
    "try { } finally { $ }",
    "try { $ } catch (Exception caught) { }",
    "if (false) { $ }",
    "again: do { $ } while (false);",
    "switch (1) { case 1: $ default: }",
    "((Runnable) () -> { $ }).run();",
    "new Object() { { $ } };",
    "class Local { $ }",
    "((Object) $)",
    "(true ? $ : null)",
    "(switch (0) { default -> $; })",
];

/// Leaves the first line, which names the language.
pub fn source(bytes: &[u8], random: &mut Rng) -> Option<Vec<u8>> {
    let (language, text) = str::from_utf8(bytes).ok()?.split_once('\n')?;
    let (old, new) = edit(text, random)?;
    Some(format!("{language}\n{}{new}{}", &text[..old.start], &text[old.end..]).into_bytes())
}

/// A range of `text`, and what is to replace it.
fn edit(text: &str, random: &mut Rng) -> Option<(Range<usize>, String)> {
    let tokens = tokens(text);
    let parts = match random.u8(..4) {
        0 => lines(text),
        1 => groups(text),
        _ => return edit_token(text, &tokens, random),
    };
    let part = random.choice(&parts)?.clone();
    let opens_alike = |it: &&Range<usize>| text.as_bytes()[it.start] == text.as_bytes()[part.start];
    let alike: Vec<_> = parts.iter().filter(opens_alike).collect();
    let (own, other) = (&text[part.clone()], &text[random.choice(alike)?.clone()]);
    let new = match random.u8(..5) {
        0 => String::new(),
        1 => other.to_owned(),
        2 => format!("{other}{own}"),
        3 => format!("{own}{}", &text[random.choice(&parts)?.clone()]),
        _ => random.choice(WRAPPINGS)?.replace('$', own),
    };
    Some((part, new))
}

fn edit_token(
    text: &str,
    tokens: &[Range<usize>],
    random: &mut Rng,
) -> Option<(Range<usize>, String)> {
    let token = random.choice(tokens)?.clone();
    let own = &text[token.clone()];
    let own_row = ROWS.into_iter().find(|row| row.split(' ').any(|word| word == own));
    let row = own_row.filter(|_| random.u8(..6) > 0).or(random.choice(ROWS))?;
    let word = random.choice(row.split(' ').collect::<Vec<_>>())?;
    let shape = |word: &str| (word.starts_with(char::is_uppercase), word.starts_with(is_in_word));
    let words = tokens.iter().map(|token| &text[token.clone()]);
    let alike = random.choice(words.filter(|it| shape(it) == shape(own)).collect::<Vec<_>>())?;
    let new = match random.u8(..10) {
        0 => String::new(),
        1 => format!("{word} {own}"),
        2 => format!("{own}{}{alike}", random.choice([", ", ".", "@", "::", " extends "])?),
        3..6 => word.to_owned(),
        _ => alike.to_owned(),
    };
    Some((token, new))
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Each word, and each other character that is not a space.
fn tokens(text: &str) -> Vec<Range<usize>> {
    let mut tokens: Vec<Range<usize>> = Vec::new();
    let mut continues_word = false;
    for (start, character) in text.char_indices() {
        let end = start + character.len_utf8();
        match tokens.last_mut() {
            Some(word) if continues_word && is_in_word(character) => word.end = end,
            _ if character.is_whitespace() => {}
            _ => tokens.push(start..end),
        }
        continues_word = is_in_word(character);
    }
    tokens
}

fn lines(text: &str) -> Vec<Range<usize>> {
    let mut end = 0;
    let line = |line: &str| {
        end += line.len();
        end - line.len()..end
    };
    text.split_inclusive('\n').map(line).collect()
}

/// Each pair of brackets, with what is between them.
fn groups(text: &str) -> Vec<Range<usize>> {
    let (mut groups, mut open) = (Vec::new(), Vec::new());
    for (position, byte) in text.bytes().enumerate() {
        match byte {
            b'(' | b'[' | b'{' => open.push(position),
            b')' | b']' | b'}' => groups.extend(open.pop().map(|start| start..position + 1)),
            _ => {}
        }
    }
    groups
}
