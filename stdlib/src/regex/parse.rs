//! Checks and parses a regular expression in Java's syntax.
//!
//! A class of characters is respelled in the syntax of `regex_syntax`, which works out its members.

use super::escape::Item;
use super::set::CharacterSet;
use super::tree::{Assertion, LineEnds, Node, Repetition};

// These bound the time and the memory that compiling takes, since nothing interrupts it.
pub(super) const LONGEST_SOURCE: usize = 250_000;
const DEEPEST_NESTING: usize = 48;
/// Such a class may have a thousand ranges.
const MOST_UNICODE_CLASSES: usize = 1_000;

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

/// What `PatternSyntaxException` reports, in Java's words where Java has the same complaint.
pub(super) struct Problem {
    pub description: String,
    pub index: isize,
}

/// Also gives each group's name, from group 0; empty where a group has none.
pub(super) fn parse(source: &str, flags: Flags) -> Result<(Node, Vec<String>), Problem> {
    if source.len() > LONGEST_SOURCE {
        return Err(Problem {
            description: format!("Longer than {LONGEST_SOURCE} bytes"),
            index: -1,
        });
    }
    let mut parser = Parser {
        source: source.chars().collect(),
        position: 0,
        flags,
        is_quoting: false,
        depth: 0,
        unicode_classes: 0,
        group_names: vec![String::new()],
    };
    let tree = if flags.has(Flags::LITERAL) {
        let literals = source.chars().map(|character| parser.literal(character));
        Node::Sequence(literals.collect::<Result<_, _>>()?)
    } else {
        parser.whole()?
    };
    Ok((tree, parser.group_names))
}

pub(super) struct Parser {
    source: Vec<char>,
    position: usize,
    pub(super) flags: Flags,
    /// Between `\Q` and `\E`.
    is_quoting: bool,
    depth: usize,
    unicode_classes: usize,
    pub(super) group_names: Vec<String>,
}

/// Reading.
impl Parser {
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

    fn nested<T>(&mut self, read: fn(&mut Self) -> Result<T, Problem>) -> Result<T, Problem> {
        if self.depth == DEEPEST_NESTING {
            return Err(self.problem(format!("Nesting deeper than {DEEPEST_NESTING} levels")));
        }
        self.depth += 1;
        let inner = read(self)?;
        self.depth -= 1;
        Ok(inner)
    }
}

/// The grammar.
impl Parser {
    fn whole(&mut self) -> Result<Node, Problem> {
        let tree = self.alternatives()?;
        if self.peek().is_some() { Err(self.problem("Unmatched closing ')'")) } else { Ok(tree) }
    }

    fn alternatives(&mut self) -> Result<Node, Problem> {
        let (mut options, mut parts) = (Vec::new(), Vec::new());
        while !self.sees(")") {
            let Some(next) = self.advance() else { break };
            if next == '|' && !self.is_quoting {
                options.push(Node::Sequence(std::mem::take(&mut parts)));
            } else {
                let atom = self.atom(next)?;
                parts.push(self.quantified(atom)?);
            }
        }
        options.push(Node::Sequence(parts));
        Ok(Node::Choice(options))
    }

    fn atom(&mut self, first: char) -> Result<Node, Problem> {
        let (ends, is_multiline) = (self.line_ends(), self.flags.has(Flags::MULTILINE));
        let item = match first {
            _ if self.is_quoting => Item::Character(first),
            '(' => return self.nested(Self::group),
            '[' => Item::Set(self.nested(Self::class)?),
            '\\' => self.escape()?,
            '.' if self.flags.has(Flags::DOTALL) => Item::Set("(?s:.)".to_owned()),
            '.' => Item::Set(format!("[^{}]", String::from_iter(ends.characters()))),
            '^' if is_multiline => Item::assertion(Assertion::LineStart(ends)),
            '^' => Item::assertion(Assertion::TextStart),
            '$' if is_multiline => Item::assertion(Assertion::LineEnd(ends)),
            '$' => Item::assertion(Assertion::LastLineEnd(ends)),
            '*' | '+' | '?' => {
                return Err(self.problem(format!("Dangling meta character '{first}'")));
            }
            '{' => return Err(self.problem_ahead("Illegal repetition")),
            _ => Item::Character(first),
        };
        match item {
            Item::Character(character) => self.literal(character),
            Item::Set(class) => self.one_of(&class),
            Item::Other(node) => Ok(node),
        }
    }

    fn quantified(&mut self, atom: Node) -> Result<Node, Problem> {
        let symbols = [("*", (0, usize::MAX)), ("+", (1, usize::MAX)), ("?", (0, 1))];
        let (least, most) = match symbols.into_iter().find(|(it, _)| self.sees(it) && self.eat(it))
        {
            Some((_, range)) => range,
            None if self.sees("{") => self.counted()?,
            None => return Ok(atom),
        };
        let is_lazy = self.eat("?");
        let repeat = Node::Repeat(Box::new(atom), Repetition { least, most, is_lazy });
        Ok(if !is_lazy && self.eat("+") { Node::Atomic(Box::new(repeat)) } else { repeat })
    }

    fn counted(&mut self) -> Result<(usize, usize), Problem> {
        self.eat("{");
        let digits =
            |parser: &mut Self| parser.take_while(usize::MAX, |next| next.is_ascii_digit());
        let least = digits(self);
        if least.is_empty() {
            return Err(self.problem_ahead("Illegal repetition"));
        }
        let most = if self.eat(",") { digits(self) } else { least.clone() };
        if !self.eat("}") {
            return Err(self.problem_ahead("Unclosed counted closure"));
        }
        match (least.parse::<i32>(), most.parse::<i32>()) {
            (Ok(least), Ok(most)) if least <= most => Ok((least as usize, most as usize)),
            (Ok(least), Err(_)) if most.is_empty() => Ok((least as usize, usize::MAX)),
            _ => Err(self.problem("Illegal repetition range")),
        }
    }

    fn group(&mut self) -> Result<Node, Problem> {
        let (outer_flags, number) = (self.flags, self.group_names.len());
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
                Some(')') => return Ok(Node::Sequence(Vec::new())),
                Some(':') => "?:",
                _ => return Err(self.problem("Unknown inline modifier")),
            }
        } else {
            self.group_names.push(String::new());
            ""
        };
        let body = Box::new(self.alternatives()?);
        if !self.eat(")") {
            return Err(self.problem_ahead("Unclosed group"));
        }
        self.flags = outer_flags;
        Ok(match kind {
            "" => Node::Capture(number, body),
            "?:" => *body,
            "?>" => Node::Atomic(body),
            _ => Node::Look { behind: kind.contains('<'), negated: kind.ends_with('!'), body },
        })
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
            return Ok(self.range(first, first));
        }
        self.eat("-");
        match self.class_item()? {
            Item::Character(last) if first <= last => Ok(self.range(first, last)),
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
impl Parser {
    fn literal(&mut self, character: char) -> Result<Node, Problem> {
        if self.ignores_case() {
            return self.one_of(&format!("[{}]", self.range(character, character)));
        }
        Ok(Node::One(CharacterSet::of(character)))
    }

    pub(super) fn one_of(&mut self, class: &str) -> Result<Node, Problem> {
        let escapes = [r"\p", r"\P", r"\w", r"\W"];
        self.unicode_classes += escapes.map(|it| class.matches(it).count()).iter().sum::<usize>();
        if self.unicode_classes > MOST_UNICODE_CLASSES {
            return Err(self.problem(format!("More than {MOST_UNICODE_CLASSES} Unicode classes")));
        }
        let folds_all = self.flags.has(Flags::UNICODE_CASE | Flags::UNICODE_CLASSES);
        let flag = if folds_all && self.ignores_case() { "(?i)" } else { "" };
        let set = CharacterSet::parse(&format!("{flag}{class}"));
        set.map(Node::One).ok_or_else(|| self.problem("Bad class syntax"))
    }

    /// Java ignores the case of ASCII letters alone, unless it is asked for more.
    fn range(&self, first: char, last: char) -> String {
        let mut members = format!(r"\x{{{:X}}}-\x{{{:X}}}", u32::from(first), u32::from(last));
        if self.ignores_case() {
            let letters = (first..=last.min('z')).filter(char::is_ascii_alphabetic);
            members
                .extend(letters.flat_map(|it| [it.to_ascii_lowercase(), it.to_ascii_uppercase()]));
        }
        members
    }

    pub(super) fn ignores_case(&self) -> bool {
        self.flags.has(Flags::CASE_INSENSITIVE)
    }

    pub(super) fn line_ends(&self) -> LineEnds {
        if self.flags.has(Flags::UNIX_LINES) { LineEnds::Unix } else { LineEnds::All }
    }
}
