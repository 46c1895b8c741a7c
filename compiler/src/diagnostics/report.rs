//! A diagnostic that has been cut loose from its compilation, ready to be shown.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use serde::Serialize;

use super::{Code, Diagnostic};
use crate::source::{SourceMap, Span};

/// A longer span is marked on its first line only.
const MAX_MARKED_LINES: u32 = 4;

/// How many characters of a long line are kept on each side of a mark.
const MAX_CONTEXT: usize = 200;

#[derive(Clone, Debug, Serialize)]
pub struct Report {
    pub code: &'static str,
    pub message: String,
    #[serde(flatten)]
    pub place: Option<Place>,
    pub related: Vec<Place>,
    pub help: Vec<String>,
    #[serde(skip)]
    plain: String,
    #[serde(skip)]
    colored: String,
}

/// Lines and columns count from 1, columns in characters. The end is exclusive.
#[derive(Clone, Debug, Serialize)]
pub struct Place {
    pub file: String,
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
    pub label: Option<String>,
}

impl Report {
    pub fn new(diagnostic: &Diagnostic, sources: &SourceMap) -> Self {
        let primary = Mark {
            span: diagnostic.span,
            label: diagnostic.label.as_deref(),
            kind: AnnotationKind::Primary,
        };
        let related = diagnostic.related.iter().map(|(span, label)| Mark {
            span: *span,
            label: Some(label),
            kind: AnnotationKind::Context,
        });
        let marks: Vec<Mark> =
            [primary].into_iter().chain(related).filter(|mark| !mark.span.is_nowhere()).collect();
        let title =
            Level::ERROR.primary_title(printable(&diagnostic.message)).id(diagnostic.code.name());
        let help = diagnostic.help.iter().map(|help| Level::HELP.message(printable(help)));
        let group = [title.elements(snippets(&marks, sources)).elements(help)];
        let mut places = marks.iter().map(|mark| mark.place(sources));
        Report {
            code: diagnostic.code.name(),
            message: diagnostic.message.clone(),
            place: if diagnostic.span.is_nowhere() { None } else { places.next() },
            related: places.collect(),
            help: diagnostic.help.clone(),
            plain: Renderer::plain().render(&group),
            colored: Renderer::styled().render(&group),
        }
    }

    /// An error that has no place in any source.
    pub fn unplaced(code: Code, message: impl Into<String>) -> Self {
        Report::new(&Diagnostic::new(code, Span::default(), message), &SourceMap::new())
    }

    /// The message with its source lines, and no final newline.
    pub fn render(&self, color: bool) -> String {
        if color { &self.colored } else { &self.plain }.clone()
    }

    /// One line of JSON.
    pub fn to_json(&self) -> String {
        #[derive(Serialize)]
        struct Record<'a> {
            #[serde(flatten)]
            report: &'a Report,
            rendered: &'a str,
        }
        let json = serde_json::to_string(&Record { report: self, rendered: &self.plain });
        printable(&json.expect("strings and numbers always serialise"))
    }
}

struct Mark<'a> {
    span: Span,
    label: Option<&'a str>,
    kind: AnnotationKind,
}

impl Mark<'_> {
    fn place(&self, sources: &SourceMap) -> Place {
        let file = sources.file(self.span.file);
        Place {
            file: file.path.display().to_string(),
            line: file.line_of(self.span.start),
            column: file.column_of(self.span.start),
            end_line: file.line_of(self.span.end),
            end_column: file.column_of(self.span.end),
            label: self.label.map(String::from),
        }
    }

    fn marked_bytes(&self, sources: &SourceMap) -> Range<usize> {
        let file = sources.file(self.span.file);
        let text = sources.text(self.span);
        let is_tall =
            file.line_of(self.span.end) - file.line_of(self.span.start) >= MAX_MARKED_LINES;
        let text = if is_tall { text.lines().next().unwrap_or(text) } else { text };
        let start = self.span.start as usize;
        start..start + text.floor_char_boundary(MAX_CONTEXT * MAX_MARKED_LINES as usize)
    }
}

type MarkedSnippet<'a> = Snippet<'a, annotate_snippets::Annotation<'a>>;

/// One snippet for each file, the first mark's first.
fn snippets<'a>(marks: &[Mark], sources: &SourceMap) -> Vec<MarkedSnippet<'a>> {
    let mut files = Vec::new();
    for mark in marks {
        if !files.contains(&mark.span.file) {
            files.push(mark.span.file);
        }
    }
    let in_file = |file| marks.iter().filter(|mark| mark.span.file == file).collect::<Vec<_>>();
    files.into_iter().map(|file| snippet(&in_file(file), sources)).collect()
}

/// The lines from the first of `marks` to the last, which are all in one file.
fn snippet<'a>(marks: &[&Mark], sources: &SourceMap) -> MarkedSnippet<'a> {
    let file = sources.file(marks[0].span.file);
    let ranges: Vec<Range<usize>> = marks.iter().map(|mark| mark.marked_bytes(sources)).collect();
    let first = ranges.iter().map(|range| range.start).min().unwrap_or(0);
    let last = ranges.iter().map(|range| range.end).max().unwrap_or(0);
    let start = file.text[..first].rfind('\n').map_or(0, |newline| newline + 1);
    let tail = &file.text[last..];
    let tail = &tail[..tail.floor_char_boundary(MAX_CONTEXT)];
    let end = last + tail.find('\n').unwrap_or(tail.len());
    // Making text printable changes its length, so offsets are counted again.
    let shown_offset = |offset: usize| {
        file.text[start..offset].chars().map(|character| visible(character).len_utf8()).sum()
    };
    let annotations = marks.iter().zip(ranges).map(|(mark, range)| {
        mark.kind
            .span(shown_offset(range.start)..shown_offset(range.end))
            .label(mark.label.map(printable))
    });
    Snippet::source(printable(&file.text[start..end]))
        .line_start(file.line_of(start as u32) as usize)
        .path(printable(&file.path.to_string_lossy()))
        .annotations(annotations)
}

/// `text` with a stand-in for each character that a terminal would obey rather than show.
pub fn printable(text: &str) -> String {
    text.chars().map(visible).collect()
}

fn visible(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\n' | '\t' => character,
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + u32::from(character))
            .unwrap_or(char::REPLACEMENT_CHARACTER),
        '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            char::REPLACEMENT_CHARACTER
        }
        _ => character,
    }
}
