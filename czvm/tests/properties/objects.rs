//! Random Java methods that make, share, change and drop objects, which every tier must run alike.
//!
//! They tempt the optimisers to remove an allocation or a load, and then take a branch that had
//! never been taken before. The templates are in `objects.grammar`.

use std::collections::HashMap;

use fastrand::Rng;

use crate::workspace::Workspace;

const FUNCTIONS: usize = 16;
const DEPTH: usize = 5;

/// The templates that each `«name»` may become.
struct Grammar(HashMap<&'static str, Vec<&'static str>>);

impl Grammar {
    fn read(text: &'static str) -> Grammar {
        let rules = text.split("\n\n").filter(|rule| !rule.starts_with('#')).map(|rule| {
            let (name, templates) = rule.split_once(":\n").expect("a rule starts with its name");
            (name, templates.lines().collect())
        });
        Grammar(rules.collect())
    }

    /// When the depth runs out, each rule gives its first template, which ends the growth.
    fn expand(&self, rng: &mut Rng, template: &str, depth: usize) -> String {
        let Some((before, rest)) = template.split_once('«') else { return template.to_owned() };
        let (name, after) = rest.split_once('»').expect("a name is closed");
        let templates = &self.0[name];
        let is_leaf = templates.iter().all(|template| !template.contains('«'));
        let choice = if depth > 0 || is_leaf { rng.usize(..templates.len()) } else { 0 };
        let inner = self.expand(rng, templates[choice], depth.saturating_sub(1));
        // Each level of nesting names its variables apart.
        let inner = inner.replace('@', &depth.to_string());
        format!("{before}{inner}{}", self.expand(rng, after, depth))
    }
}

pub fn round(rng: &mut Rng) {
    let grammar = Grammar::read(include_str!("objects.grammar"));
    let (mut functions, mut calls) = (String::new(), String::new());
    for number in 0..FUNCTIONS {
        let body = grammar.expand(rng, "«body»", DEPTH);
        functions += &format!("static void f{number}(final int call, Node given) {{ {body} }}\n");
        calls += &format!("drive(Main::f{number});\n");
    }
    Workspace::new().run_java(include_str!("Objects.java.in"), &functions, &calls, FUNCTIONS);
}
