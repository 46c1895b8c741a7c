//! Random Java methods full of arithmetic, jumps, arrays, calls and exceptions, which every tier
//! must run alike.
//!
//! The code grows from templates, listed with `#` between them. In one, `<N>` stands for an
//! expression of the type at hand, `<I>`, `<L>`, `<F>` and `<D>` for one of that type, `<A>` for one
//! of any, `<X>` for an index and `<B>` for a test.

use fastrand::Rng;

use crate::chance;
use crate::workspace::Workspace;

const FUNCTIONS: usize = 12;
const STATEMENTS: usize = 7;
/// What the functions use, and the `main` that calls them, with `FUNCTIONS` and `CALLS` to fill in.
const FRAME: &str = include_str!("Frame.java.in");

#[derive(Clone, Copy, PartialEq)]
enum Number {
    Int,
    Long,
    Float,
    Double,
}

use Number::{Double, Float, Int, Long};

impl Number {
    fn keyword(self) -> &'static str {
        ["int", "long", "float", "double"][self as usize]
    }

    fn literals(self) -> &'static str {
        match self {
            Int => "0 1 -1 2 3 7 8 31 32 33 -128 255 65535 1000003 2147483647 -2147483648",
            Long => "0L 1L -1L 5L 63L 64L 4294967296L 9223372036854775807L -9223372036854775808L",
            Float => "0f -0f 1f 0.1f -2.5f 16777217f 3e38f 1e-45f Float.NaN",
            Double => "0.0 -0.0 1.0 0.5 -7.25 2147483648.5 1e19 4.9e-324 1e308 Double.NaN",
        }
    }

    fn variables(self) -> &'static str {
        match self {
            Int => "a|b|c|a|b|c|by|sh|ch|total|cell.n|cell.next.n|ints[<X>]|bytes[<X>]|chars[<X>]",
            Long => "p|q|p|q|cell.wide|longs[<X>]",
            Float => "f|f|cell.small",
            Double => "x|y|x|y|doubles[<X>]",
        }
    }

    fn operations(self) -> &'static str {
        match self {
            Int => {
                "ints.length#text.length()#text.charAt(<X>)#shape.apply(<I>)#shapes[<X>].apply(<I>)#\
                 ((Twice) shape).factor#operator.applyAsInt(<I>)#cell.get()#new Cell(<I>).get()#\
                 (byte) <A>#(short) <A>#(char) <A>#Math.round(<F>)#Math.addExact(<I>, <I>)#\
                 Integer.bitCount(<I>)#Integer.rotateLeft(<I>, <I>)#Long.compare(<L>, <L>)#\
                 Double.compare(<D>, <D>)#Long.numberOfLeadingZeros(<L>)#check(<I>)#a++#--b#\
                 (c = <I>)#(int) boxed#Integer.valueOf(<I>).hashCode()#depth(<X>)"
            }
            Long => "Math.round(<D>)#Double.doubleToLongBits(<D>)#p++#(q ^= <L>)",
            Float => "f++#Math.signum(<F>)",
            Double => "Math.sqrt(<D>)#Math.floor(<D>)#Math.ceil(<D>)#(x += <D>)",
        }
    }
}

const ARITHMETIC: &str = "<N> + <N>#<N> - <N>#<N> * <N>#<N> / <N>#<N> % <N>#- <N>#<B> ? <N> : <N>#\
    Math.abs(<N>)#Math.min(<N>, <N>)#Math.max(<N>, <N>)";
const BITWISE: &str = "<N> & <N>#<N> | <N>#<N> ^ <N>#~<N>#<N> << <I>#<N> >> <L>#<N> >>> <I>#\
    Math.floorMod(<N>, <N>)#Math.floorDiv(<N>, <N>)";
const COMPARISONS: &str = "<N> < <N>#<N> <= <N>#<N> > <N>#<N> >= <N>#<N> == <N>#<N> != <N>";
const TESTS: &str = "<B> && <B>#<B> || <B>#<B> ^ <B>#!<B>#flag#cell == null#shape instanceof Twice";
const EFFECTS: &str = "mix(<L>);#flag = <B>;#shape = shapes[<X>];#cell = new Cell(<I>);#\
    cell = cell.next;#cell = new Cell(<I>, cell);#ints = new int[<X> + 2];#boxed = <B> ? null : (Integer) a;#\
    text = \"t\" + <A> + <B>;#operator = <B> ? v -> v + seed : v -> check(v);#objects[<X>] = <B> || <B> ? text : shape;#\
    if (<B>) throw new Signal(<I>);#if (<B>) return <L>;#System.arraycopy(ints, <X>, ints, <X>, <X>);#\
    for (int v : ints) c += v;#mix(text.hashCode());";
const CAUGHT: &str =
    "ArithmeticException#IndexOutOfBoundsException#NullPointerException#Signal#RuntimeException";
/// Headers of counted loops, where `@` is the counter. Some run past the end of `ints`.
const LOOPS: &str = "int @ = 0; @ < ints.length; @++#int @ = 0; @ <= ints.length; @++#\
    int @ = ints.length - 1; @ >= 0; @--#int @ = <X>; @ < 6; @ += 2#int @ = 0; @ < (seed & 7); @++";

struct Writer<'a> {
    rng: &'a mut Rng,
    /// How many functions come before this one, which it may call.
    earlier: usize,
    /// The counters of the loops around this place. Each also labels its loop.
    counters: Vec<String>,
    names_used: usize,
    text: String,
}

impl Writer<'_> {
    fn pick(&mut self, choices: &'static str, separator: char) -> &'static str {
        let choices: Vec<_> = choices.split(separator).collect();
        choices[self.rng.usize(..choices.len())]
    }

    fn any_number(&mut self) -> Number {
        [Int, Int, Int, Long, Long, Float, Double][self.rng.usize(..7)]
    }

    fn fill(&mut self, template: &str, number: Number, depth: usize) -> String {
        let (mut text, mut rest) = (String::new(), template);
        while let Some(next) = rest.chars().next() {
            let (filled, length) = match rest.get(..3) {
                Some("<N>") => (self.value(number, depth), 3),
                Some("<I>") => (self.value(Int, depth), 3),
                Some("<L>") => (self.value(Long, depth), 3),
                Some("<F>") => (self.value(Float, depth), 3),
                Some("<D>") => (self.value(Double, depth), 3),
                Some("<A>") => {
                    let any = self.any_number();
                    (self.value(any, depth), 3)
                }
                Some("<X>") => (self.index(depth), 3),
                Some("<B>") => (self.test(depth), 3),
                _ => (next.to_string(), 1),
            };
            text += &filled;
            rest = &rest[length..];
        }
        text
    }

    fn one_of(&mut self, templates: &'static str, number: Number, depth: usize) -> String {
        let template = self.pick(templates, '#');
        self.fill(template, number, depth.saturating_sub(1))
    }

    fn variable(&mut self, number: Number, depth: usize) -> String {
        let template = self.pick(number.variables(), '|');
        self.fill(template, number, depth.saturating_sub(1))
    }

    fn value(&mut self, number: Number, depth: usize) -> String {
        let text = match self.rng.u8(..if depth == 0 { 30 } else { 100 }) {
            0..10 => self.pick(number.literals(), ' ').to_owned(),
            10..35 => self.variable(number, depth),
            35..60 => self.one_of(ARITHMETIC, number, depth),
            60..75 if matches!(number, Int | Long) => self.one_of(BITWISE, number, depth),
            75..78 if self.earlier > 0 => {
                let callee = self.rng.usize(..self.earlier);
                let call = format!("({}) f{callee}(<I>, <L>, <D>, shape)", number.keyword());
                self.fill(&call, number, depth - 1)
            }
            78..90 => self.one_of(number.operations(), number, depth),
            _ => self.fill(&format!("({}) <A>", number.keyword()), number, depth - 1),
        };
        format!("({text})")
    }

    /// Mostly within the bounds of the arrays, which start with four elements.
    fn index(&mut self, depth: usize) -> String {
        match self.counters.last() {
            Some(counter) if self.rng.bool() => counter.clone(),
            _ if depth == 0 => self.rng.u8(..4).to_string(),
            _ if chance(self.rng, 90) => self.one_of("(<I> & 3)", Int, depth),
            _ => self.one_of("(<I> % 6)", Int, depth),
        }
    }

    fn test(&mut self, depth: usize) -> String {
        let number = self.any_number();
        let templates = if depth > 0 && chance(self.rng, 35) { TESTS } else { COMPARISONS };
        format!("({})", self.one_of(templates, number, depth))
    }

    fn line(&mut self, template: &str) {
        let line = self.fill(template, Int, 2);
        self.text += &(line + "\n");
    }

    fn block(&mut self, opening: &str, depth: usize) {
        self.line(opening);
        for _ in 0..self.rng.usize(1..4) {
            self.statement(depth - 1);
        }
    }

    fn statement(&mut self, depth: usize) {
        match self.rng.u8(..if depth == 0 { 60 } else { 100 }) {
            0..35 => self.assignment(),
            35..45 if !self.counters.is_empty() => {
                let label = self.counters[self.rng.usize(..self.counters.len())].clone();
                let jump = self.pick("break continue", ' ');
                self.line(&format!("if (<B>) {jump} {label};"));
            }
            35..60 => {
                let effect = self.pick(EFFECTS, '#');
                self.line(effect);
            }
            60..70 => {
                self.block("if (<B>) {", depth);
                self.block("} else {", depth);
                self.line("}");
            }
            70..83 => self.counted_loop(depth),
            83..88 => self.switch(depth),
            _ => self.attempt(depth),
        }
    }

    fn assignment(&mut self) {
        let number = self.any_number();
        let (target, keyword) = (self.variable(number, 2), number.keyword());
        let operators = match number {
            Int | Long => "+ - * / % & | ^ << >> >>>",
            Float | Double => "+ - * / %",
        };
        let is_narrow = ["by", "sh", "ch"].iter().any(|narrow| target.starts_with(narrow));
        let operator = if is_narrow || self.rng.bool() { self.pick(operators, ' ') } else { "" };
        let value = self.value(number, 3);
        self.text += &format!("{target} {operator}= ({keyword}) {value};\n");
    }

    fn fresh_name(&mut self, prefix: &str) -> String {
        self.names_used += 1;
        format!("{prefix}{}", self.names_used)
    }

    fn counted_loop(&mut self, depth: usize) {
        let counter = self.fresh_name("i");
        let header = self.pick(LOOPS, '#').replace('@', &counter);
        self.line(&format!("{counter}: for ({header}) {{"));
        self.line(&format!("if (--fuel < 0) break {counter};"));
        self.counters.push(counter);
        self.block("", depth);
        self.counters.pop();
        self.line("}");
    }

    fn switch(&mut self, depth: usize) {
        let spacing = [1, 1000][self.rng.usize(..2)];
        self.line(&format!("switch (<X> * {spacing}) {{"));
        for label in [0, 1, 3].map(|case| format!("case {}:", case * spacing)) {
            self.block(&label, depth);
            if self.rng.bool() {
                self.line("break;");
            }
        }
        self.block("default:", depth);
        self.line("}");
    }

    fn attempt(&mut self, depth: usize) {
        self.block("try {", depth);
        let has_catch = chance(self.rng, 80);
        if has_catch {
            let (class, name) = (self.pick(CAUGHT, '#'), self.fresh_name("e"));
            self.block(&format!("}} catch ({class} {name}) {{ note({name});"), depth);
        }
        if !has_catch || chance(self.rng, 30) {
            self.block("} finally {", depth);
        }
        self.line("}");
    }
}

/// A statement that throws is left, so that the later ones run too and see what it had stored.
fn function(rng: &mut Rng, number: usize) -> String {
    let (counters, text) = Default::default();
    let mut writer = Writer { rng, earlier: number, counters, names_used: 0, text };
    for _ in 0..STATEMENTS {
        if chance(writer.rng, 80) {
            writer.line("try {");
            writer.statement(3);
            writer.line("} catch (RuntimeException e) { note(e); }");
        } else {
            writer.statement(2);
        }
    }
    let template = include_str!("function.java.in");
    template.replace("NUMBER", &number.to_string()).replace("STATEMENTS", &writer.text)
}

pub fn round(rng: &mut Rng) {
    let functions: String = (0..FUNCTIONS).map(|number| function(rng, number)).collect();
    let calls: String = (0..FUNCTIONS)
        .map(|number| format!("drive((n, p, x, s) -> f{number}(n, p, x, s));\n"))
        .collect();
    Workspace::new().run_java(FRAME, &functions, &calls, FUNCTIONS);
}
