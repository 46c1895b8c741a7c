//! Runs czvm beside its peers, as whole processes, and prints the results as Markdown.

mod reports;
mod runner;
mod stopwatch;
mod table;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Parser, ValueEnum};

use crate::reports::Reports;
use crate::runner::{Runner, Toolbox};
use crate::stopwatch::{Clock, Stopwatch};

/// Runs czvm beside its peers and prints the results as Markdown.
#[derive(Parser)]
struct Options {
    /// What to measure [default: everything]
    sections: Vec<Section>,
    /// The programs to run, by name [default: all]
    #[arg(long, value_delimiter = ',')]
    programs: Vec<String>,
    /// What runs the programs; one that is not installed is skipped
    #[arg(long, value_delimiter = ',', default_value = Runner::USUAL)]
    runners: Vec<Runner>,
    /// Multiplies the work that each program does
    #[arg(long, default_value_t = 1.0, value_parser = positive)]
    scale: f64,
    /// How many times to run each process; the median counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// Which time to report
    #[arg(long, default_value = "wall")]
    clock: Clock,
    /// The binary to measure [default: a fresh release build]
    #[arg(long)]
    czvm: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Section {
    /// The Java programs, and their Lua twins
    Programs,
    /// The CZ programs beside the plain Java that they replace
    Composition,
    /// Hello world
    Startup,
    /// A program that allocates 10 GB and keeps 1 MB
    Memory,
    /// Building 10,000 and 100,000 lines of Java
    Compile,
    /// Checking 200 multimethod cases over 100 and 1,000 classes
    Cases,
    /// Running programs with ten times the classes, methods or call sites
    Growth,
}

fn positive(text: &str) -> Result<f64> {
    let number: f64 = text.parse()?;
    anyhow::ensure!(number > 0.0 && number.is_finite(), "must be above zero");
    Ok(number)
}

fn main() -> Result<()> {
    let options = Options::parse();
    let programs = reports::find_programs(&options.programs)?;
    let toolbox = Toolbox::new(options.czvm)?;
    let reports = Reports {
        runners: toolbox.installed(&options.runners),
        toolbox,
        stopwatch: Stopwatch { runs: options.runs.into(), clock: options.clock },
        programs,
        scale: options.scale,
    };
    let everything = Section::value_variants();
    for section in if options.sections.is_empty() { everything } else { &options.sections } {
        let tables = match section {
            Section::Programs => reports.programs(),
            Section::Composition => reports.composition(),
            Section::Startup => reports.startup(),
            Section::Memory => reports.memory(),
            Section::Compile => reports.compile(),
            Section::Cases => reports.cases(),
            Section::Growth => reports.growth(),
        }?;
        tables.iter().filter(|table| !table.is_empty()).for_each(|table| println!("{table}"));
    }
    Ok(())
}
