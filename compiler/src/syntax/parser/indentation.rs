//! Finds where a brace is missing or extra, which the parser itself notices only much later.

use std::cmp::Ordering;

use super::Parser;
use crate::diagnostics::Diagnostic;
use crate::syntax::lexer::TokenKind::{CloseBrace, OpenBrace};

impl Parser<'_> {
    /// Points at the first `{` whose `}` seems, by its indentation, to belong to an outer block.
    pub(super) fn blame_unclosed_brace(&self, diagnostic: Diagnostic) -> Diagnostic {
        let Some((opener, closer)) = self.first_misaligned(Ordering::Less) else {
            return diagnostic;
        };
        diagnostic
            .also(self.span_at(opener), "this block may lack its `}`")
            .also(self.span_at(closer), "this closes it, but is indented less")
    }

    /// Points at the first `}` that seems, by its indentation, to close an inner block.
    pub(super) fn blame_extra_brace(&self, diagnostic: Diagnostic) -> Diagnostic {
        let Some((opener, closer)) = self.first_misaligned(Ordering::Greater) else {
            return diagnostic;
        };
        diagnostic
            .also(self.span_at(opener), "this block may end too early")
            .also(self.span_at(closer), "this closes it, but is indented more")
    }

    /// The first pair of braces to close in which the closer's indentation compares so.
    fn first_misaligned(&self, order: Ordering) -> Option<(usize, usize)> {
        let (mut open, mut indentation) = (Vec::new(), 0);
        for position in 0..self.tokens.len() {
            let own_line = self.indentation_at(position);
            indentation = own_line.unwrap_or(indentation);
            if self.kind_at(position) == OpenBrace {
                open.push((position, indentation));
            } else if self.kind_at(position) == CloseBrace {
                let (opener, outside) = open.pop()?;
                // A body no deeper than its `{` follows a wrapped header, whose depth says nothing.
                let is_regular = self.indentation_at(opener + 1).is_some_and(|body| body > outside);
                if is_regular && own_line.is_some_and(|closer| closer.cmp(&outside) == order) {
                    return Some((opener, position));
                }
            }
        }
        None
    }

    /// How far the token is indented, if it is the first on its line.
    pub(super) fn indentation_at(&self, position: usize) -> Option<usize> {
        let previous_end = self.token_at(position.checked_sub(1)?).end as usize;
        let gap = self.source.text.get(previous_end..self.token_at(position).start as usize)?;
        let margin = gap.rsplit_once('\n')?.1;
        Some(margin.bytes().map(|byte| if byte == b'\t' { 4 } else { 1 }).sum())
    }
}
