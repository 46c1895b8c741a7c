//! Checks a regular expression in Java's syntax, and rewrites it in the engine's.
//!
//! The two look alike but disagree on what `.`, `$`, `\w` and the flags mean, so the result spells
//! all of those out and relies on no flag but a local `(?i:…)`.

use super::escape::Item;

const DEEPEST_NESTING: usize = 48;

/// The bits of `Pattern`'s flags.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Flags(pub i32);

impl Flags {
    const UNIX_LINES: i32 = 0x01;
    const CASE_INSENSITIVE: i32 = 0x02;
    const COMMENTS: i32 = 0x04;
    const MULTILINE: i32 = 0x08;
    const LITERAL: i32 = 0x10;
    const DOTALL: i32 = 0x20;
    const UNICODE_CASE: i32 = 0x40;
    pub(super) const UNICODE_CLASSES: i32 = 0x100;

    pub(super) fn has(self, bits: i32) -> bool {
        self.0 & bits != 0
    }

    fn bit_named(letter: char) -> Option<i32> {
        Some(match letter {
            'd' => Self::UNIX_LINES,
            'i' => Self::CASE_INSENSITIVE,
            'x' => Self::COMMENTS,
            'm' => Self::MULTILINE,
            's' => Self::DOTALL,
            'u' => Self::UNICODE_CASE,
            'U' => Self::UNICODE_CLASSES,
            _ => return None,
        })
    }
}

pub(super) struct Translation {
    pub text: String,
    /// From group 0; empty where a group has no name.
    pub group_names: Vec<String>,
}

/// What `PatternSyntaxException` reports, in Java's words where Java has the same complaint.
pub(super) struct Problem {
    pub description: String,
    pub index: isize,
}

pub(super) fn translate(source: &str, flags: Flags) -> Result<Translation, Problem> {
    let mut translator = Translator {
        source: source.chars().collect(),
        position: 0,
        flags,
        is_quoting: false,
        depth: 0,
        group_names: vec![String::new()],
    };
    let text = if flags.has(Flags::LITERAL) {
        source.chars().map(|character| translator.literal(character)).collect()
    } else {
        translator.whole()?
    };
    Ok(Translation { text, group_names: translator.group_names })
}

pub(super) struct Translator {
    source: Vec<char>,
    position: usize,
    pub(super) flags: Flags,
    /// Between `\Q` and `\E`.
    is_quoting: bool,
    depth: usize,
    pub(super) group_names: Vec<String>,
}

/// Reading.
impl Translator {
    pub(super) fn peek(&self) -> Option<char> {
        self.source.get(self.position).copied()
    }

    pub(super) fn advance(&mut self) -> Option<char> {
        self.peek().inspect(|_| self.position += 1)
    }

    fn is_at(&self, text: &str) -> bool {
        text.chars().eq(self.source[self.position..].iter().copied().take(text.len()))
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.is_at(text);
        self.position += if found { text.len() } else { 0 };
        found
    }

    pub(super) fn take_while(&mut self, most: usize, wanted: impl Fn(char) -> bool) -> String {
        let rest = self.source[self.position..].iter().take(most);
        let taken: String = rest.take_while(|&&next| wanted(next)).collect();
        self.position += taken.chars().count();
        taken
    }

    /// Skips what stands for nothing: quotation marks and, if the flags say so, space and comments.
    fn skip_trivia(&mut self) {
        loop {
            let allows_comments = !self.is_quoting && self.flags.has(Flags::COMMENTS);
            if self.eat(if self.is_quoting { r"\E" } else { r"\Q" }) {
                self.is_quoting = !self.is_quoting;
            } else if allows_comments && self.eat("#") {
                self.take_while(usize::MAX, |next| next != '\n');
            } else if allows_comments && self.peek().is_some_and(|next| next.is_ascii_whitespace())
            {
                self.position += 1;
            } else {
                return;
            }
        }
    }

    /// Whether this syntax, not quoted, comes next.
    fn sees(&mut self, syntax: &str) -> bool {
        self.skip_trivia();
        !self.is_quoting && self.is_at(syntax)
    }

    /// A problem at the character that was read last.
    pub(super) fn problem(&self, description: impl Into<String>) -> Problem {
        Problem { description: description.into(), index: self.position as isize - 1 }
    }

    pub(super) fn problem_ahead(&self, description: impl Into<String>) -> Problem {
        Problem { description: description.into(), index: self.position as isize }
    }

    fn nested(
        &mut self,
        read: fn(&mut Self) -> Result<String, Problem>,
    ) -> Result<String, Problem> {
        if self.depth == DEEPEST_NESTING {
            return Err(self.problem(format!("Nesting deeper than {DEEPEST_NESTING} levels")));
        }
        self.depth += 1;
        let text = read(self)?;
        self.depth -= 1;
        Ok(text)
    }
}

/// The grammar.
impl Translator {
    fn whole(&mut self) -> Result<String, Problem> {
        let text = self.alternatives()?;
        if self.peek().is_some() { Err(self.problem("Unmatched closing ')'")) } else { Ok(text) }
    }

    fn alternatives(&mut self) -> Result<String, Problem> {
        let mut text = String::new();
        while !self.sees(")") {
            let Some(next) = self.advance() else { break };
            if next == '|' && !self.is_quoting {
                text.push('|');
            } else {
                text += &self.atom(next)?;
                text += &self.quantifier()?;
            }
        }
        Ok(text)
    }

    fn atom(&mut self, first: char) -> Result<String, Problem> {
        let item = match first {
            _ if self.is_quoting => Item::Character(first),
            '(' => return self.nested(Self::group),
            '[' => Item::Set(self.nested(Self::class)?),
            '\\' => self.escape()?,
            '.' if self.flags.has(Flags::DOTALL) => Item::Other("(?s:.)".to_owned()),
            '.' => Item::Other(format!("[^{}]", self.line_ends())),
            '^' => Item::Other(self.line_start()),
            '$' => Item::Other(self.line_end(self.flags.has(Flags::MULTILINE))),
            '*' | '+' | '?' => {
                return Err(self.problem(format!("Dangling meta character '{first}'")));
            }
            '{' => return Err(self.problem_ahead("Illegal repetition")),
            _ => Item::Character(first),
        };
        Ok(match item {
            Item::Character(character) => self.literal(character),
            Item::Set(text) => self.folded(text),
            Item::Other(text) => text,
        })
    }

    fn quantifier(&mut self) -> Result<String, Problem> {
        let mut text = if self.sees("{") {
            self.counted()?
        } else if ["*", "+", "?"].iter().any(|symbol| self.sees(symbol)) {
            self.take_while(1, |_| true)
        } else {
            return Ok(String::new());
        };
        text += &self.take_while(1, |next| matches!(next, '?' | '+'));
        Ok(text)
    }

    fn counted(&mut self) -> Result<String, Problem> {
        self.eat("{");
        let least = self.take_while(usize::MAX, |next| next.is_ascii_digit());
        if least.is_empty() {
            return Err(self.problem_ahead("Illegal repetition"));
        }
        let comma = if self.eat(",") { "," } else { "" };
        let most = self.take_while(usize::MAX, |next| next.is_ascii_digit());
        if !self.eat("}") {
            return Err(self.problem_ahead("Unclosed counted closure"));
        }
        match (least.parse::<i32>(), most.parse::<i32>()) {
            (Ok(least), Ok(most)) if least <= most => {}
            (Ok(_), Err(_)) if most.is_empty() => {}
            _ => return Err(self.problem("Illegal repetition range")),
        }
        Ok(format!("{{{least}{comma}{most}}}"))
    }

    fn group(&mut self) -> Result<String, Problem> {
        let outer_flags = self.flags;
        let kinds = ["?:", "?=", "?!", "?<=", "?<!", "?>"];
        let kind = if let Some(kind) = kinds.into_iter().find(|kind| self.eat(kind)) {
            kind
        } else if self.eat("?<") {
            let name = self.group_name()?;
            if self.group_names.contains(&name) {
                return Err(
                    self.problem(format!("Named capturing group <{name}> is already defined"))
                );
            }
            self.group_names.push(name);
            ""
        } else if self.eat("?") {
            self.change_flags();
            match self.advance() {
                Some(')') => return Ok(String::new()),
                Some(':') => "?:",
                _ => return Err(self.problem("Unknown inline modifier")),
            }
        } else {
            self.group_names.push(String::new());
            ""
        };
        let body = self.alternatives()?;
        if !self.eat(")") {
            return Err(self.problem_ahead("Unclosed group"));
        }
        self.flags = outer_flags;
        Ok(format!("({kind}{body})"))
    }

    /// Reads `name>`.
    pub(super) fn group_name(&mut self) -> Result<String, Problem> {
        if !self.peek().is_some_and(|first| first.is_ascii_alphabetic()) {
            return Err(
                self.problem_ahead("capturing group name does not start with a Latin letter")
            );
        }
        let name = self.take_while(usize::MAX, |next| next.is_ascii_alphanumeric());
        if !self.eat(">") {
            return Err(self.problem_ahead("named capturing group is missing trailing '>'"));
        }
        Ok(name)
    }

    fn change_flags(&mut self) {
        let mut turns_on = true;
        loop {
            turns_on &= !self.eat("-");
            let Some(bit) = self.peek().and_then(Flags::bit_named) else { return };
            self.flags.0 = if turns_on { self.flags.0 | bit } else { self.flags.0 & !bit };
            self.position += 1;
        }
    }

    fn class(&mut self) -> Result<String, Problem> {
        let negation = if self.eat("^") { "^" } else { "" };
        let mut members = String::new();
        while members.is_empty() || !self.sees("]") {
            if self.sees("&&") && self.eat("&&") {
                members += "&&";
            } else {
                members += &self.class_member()?;
            }
        }
        self.eat("]");
        Ok(format!("[{negation}{members}]"))
    }

    fn class_member(&mut self) -> Result<String, Problem> {
        let first = match self.class_item()? {
            Item::Character(first) => first,
            Item::Set(text) => return Ok(text),
            Item::Other(_) => return Err(self.problem("Illegal/unsupported escape sequence")),
        };
        if !self.sees("-") || self.sees("-]") || self.sees("-[") {
            return Ok(escaped(first));
        }
        self.eat("-");
        match self.class_item()? {
            Item::Character(last) if first <= last => Ok(escaped(first) + "-" + &escaped(last)),
            _ => Err(self.problem("Illegal character range")),
        }
    }

    fn class_item(&mut self) -> Result<Item, Problem> {
        self.skip_trivia();
        match self.advance() {
            None => Err(self.problem("Unclosed character class")),
            Some('[') if !self.is_quoting => self.nested(Self::class).map(Item::Set),
            Some('\\') if !self.is_quoting => self.escape(),
            Some(character) => Ok(Item::Character(character)),
        }
    }
}

/// What the flags change.
impl Translator {
    /// Java ignores the case of ASCII letters alone, unless it is asked for more.
    fn literal(&self, character: char) -> String {
        let folds_all = self.flags.has(Flags::UNICODE_CASE | Flags::UNICODE_CLASSES);
        let text = escaped(character);
        if folds_all || character.is_ascii_alphabetic() { self.folded(text) } else { text }
    }

    pub(super) fn folded(&self, text: String) -> String {
        if self.flags.has(Flags::CASE_INSENSITIVE) { format!("(?i:{text})") } else { text }
    }

    fn line_ends(&self) -> &'static str {
        if self.flags.has(Flags::UNIX_LINES) { r"\n" } else { r"\n\r\x{85}\x{2028}\x{2029}" }
    }

    /// Asserts that the position is not within a `\r\n`, which is one line end.
    fn outside_line_end(&self) -> &'static str {
        if self.flags.has(Flags::UNIX_LINES) { "" } else { r"(?!(?<=\r)\n)" }
    }

    fn line_start(&self) -> String {
        if !self.flags.has(Flags::MULTILINE) {
            return r"\A".to_owned();
        }
        format!(r"(?:(?<![^{}])(?!\z){})", self.line_ends(), self.outside_line_end())
    }

    pub(super) fn line_end(&self, of_any_line: bool) -> String {
        let (ends, outside) = (self.line_ends(), self.outside_line_end());
        let pair = if self.flags.has(Flags::UNIX_LINES) { "" } else { r"\r\n|" };
        if of_any_line {
            format!(r"(?:(?![^{ends}]){outside})")
        } else {
            format!(r"(?:(?=(?:{pair}[{ends}])?\z){outside})")
        }
    }
}

fn escaped(character: char) -> String {
    if character.is_ascii_alphanumeric() {
        character.to_string()
    } else {
        format!(r"\x{{{:X}}}", u32::from(character))
    }
}
