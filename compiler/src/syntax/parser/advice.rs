//! Guesses what was meant where parsing fails: a habit from another language, or a slip.

use super::Parser;
use crate::syntax::lexer::KEYWORDS;
use crate::syntax::lexer::TokenKind::*;

const FOR_EACH: &str = "to loop over a collection, write `for (var item : items)`";
const FUNCTION: &str = "a function starts with its result type, as in `int twice(int n) { … }`";

impl Parser<'_> {
    /// Help for a failure at the current token, in the statement or declaration that `head` opens.
    pub(super) fn advice(&self, head: usize) -> Option<std::string::String> {
        let known = self.foreign_operator().or_else(|| self.foreign_opening(head));
        let known = known.map(Into::into).or_else(|| self.misspelt_keyword(head));
        known.or_else(|| self.slip(head).map(Into::into))
    }

    fn text_before(&self, distance: usize) -> &str {
        self.position.checked_sub(distance).map_or("", |position| self.text_at(position))
    }

    fn foreign_operator(&self) -> Option<&'static str> {
        Some(match (self.text_before(1), self.text_at(self.position)) {
            ("==", "=") => "write `==`, or `equals` to compare objects by their contents",
            ("!=", "=") | ("<", ">") => "\"not equal\" is written `!=`",
            ("=", "<") => "\"at most\" is written `<=`",
            ("=", ">") => "a lambda's arrow is `->`, and \"at least\" is `>=`",
            ("*", "*") => "there is no power operator; call `Math.pow`",
            ("?", ".") | ("?", "?") => "test for null with `x == null ? … : …`",
            (_, "and") => "write `&&`",
            (_, "or") => "write `||`",
            ("not", _) => "write `!` for `not`",
            (_, "<<") if self.peek(1) == LessLess => "this is the marker of a merge conflict",
            _ => return None,
        })
    }

    fn foreign_opening(&self, head: usize) -> Option<&'static str> {
        let here = [self.text_before(1), self.text_at(self.position)];
        Some(match self.text_at(head) {
            "elif" | "elsif" | "elseif" => "write `else if`",
            "foreach" => FOR_EACH,
            "for" if here.contains(&"in") || here.contains(&"of") => FOR_EACH,
            "def" | "fn" | "fun" | "func" | "function" => FUNCTION,
            "const" => "write `final`",
            "goto" => "there is no `goto`; `break` and `continue` may name a label",
            _ => return None,
        })
    }

    /// Looks at the first word that is no modifier, and at the word that was not expected.
    fn misspelt_keyword(&self, head: usize) -> Option<std::string::String> {
        const NEARBY: usize = 3;
        let first = (head..self.position).find(|&at| !self.kind_at(at).is_keyword());
        let first = first.filter(|&at| {
            let follows_keyword_in_header = at > head && self.kind_at(at - 1) == Class;
            at + NEARBY > self.position && !follows_keyword_in_header
        });
        let is_suspect = |&at: &usize| {
            let next = self.kind_at(at + 1);
            let precedes_word = next == Identifier || next.is_keyword() || next.is_literal();
            self.kind_at(at) == Identifier
                && (precedes_word || matches!(next, OpenParen | OpenBrace))
        };
        first.into_iter().chain([self.position]).filter(is_suspect).find_map(|at| {
            let word = self.text_at(at);
            let is_meant = |keyword: &&&str| match word.starts_with(char::is_uppercase) {
                true => word.eq_ignore_ascii_case(keyword) && !BOXES.contains(&word),
                false => word.len() >= 4 && strsim::osa_distance(word, keyword) == 1,
            };
            let keyword = KEYWORDS.iter().chain(&["requires", "override"]).find(is_meant)?;
            Some(format!("did you mean `{keyword}` for `{word}`?"))
        })
    }

    fn slip(&self, head: usize) -> Option<&'static str> {
        let kind_before = |distance| self.position.checked_sub(distance).map(|at| self.kind_at(at));
        let opener = self.enclosing_bracket(head).map(|position| self.kind_at(position));
        Some(match (kind_before(2), kind_before(1), self.kind()) {
            (_, _, Else) => {
                "this `else` has no `if`; look for a `;` just after the `if`'s condition, or for two statements with no braces"
            }
            (_, Some(If | While | Switch), kind) if kind != OpenParen => {
                "put the condition in brackets"
            }
            (_, Some(Catch), _) => "name what is caught, as in `catch (Exception e)`",
            (Some(New), Some(Identifier), _) => "`new` needs an argument list, even an empty `()`",
            (Some(Class), Some(Identifier), Colon) => {
                "name a parent with `extends`, and an interface with `implements`"
            }
            (Some(Class), Some(Identifier), OpenParen) => {
                "a class has no parameters; give it a constructor, or make it a `record`"
            }
            (_, Some(Comma), CloseParen) => "remove the last `,`",
            (_, Some(Equals | OpenParen | Comma | Return), OpenBracket) => {
                "make an array with `new int[] {1, 2}`, or a list with `List.of(1, 2)`"
            }
            (_, _, OpenBracket) if self.peek(1) == Number => {
                "the length goes with `new`, as in `int[] a = new int[3];`"
            }
            _ if self.kind_at(head) == For
                && opener == Some(OpenParen)
                && self.has_comma_since(head) =>
            {
                "the three parts of a `for` are separated by `;`"
            }
            _ => return None,
        })
    }

    fn has_comma_since(&self, head: usize) -> bool {
        let kinds = || (head..=self.position).map(|position| self.kind_at(position));
        kinds().any(|kind| kind == Comma) && !kinds().any(|kind| matches!(kind, Semicolon | Colon))
    }

    /// The innermost bracket at or after `head` that is still open.
    pub(super) fn enclosing_bracket(&self, head: usize) -> Option<usize> {
        (head..self.position).rev().find(|&position| {
            matches!(self.kind_at(position), OpenParen | OpenBracket | OpenBrace)
                && self.partners.past(position).is_none_or(|past| past > self.position)
        })
    }
}

/// These differ from keywords only in case, and are right as they stand.
const BOXES: [&str; 7] = ["Boolean", "Byte", "Short", "Long", "Float", "Double", "Void"];
