//! Says what each section of the report compares.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use czvm_bench::generate;

use crate::runner::{Platform, Runner, Toolbox};
use crate::stopwatch::{Cost, Stopwatch};
use crate::table::Table;

const PROGRAMS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/programs");
const PROBES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/probes");

/// Processes that last milliseconds are noisy, and cheap to repeat.
const SHORT_RUN_FACTOR: usize = 7;

/// A Java source with a twin beside it, in Lua or in CZ.
pub struct Program {
    name: String,
    source: PathBuf,
}

impl Program {
    fn at(source: PathBuf) -> Self {
        Self { name: source.file_stem().unwrap_or_default().display().to_string(), source }
    }

    fn probe(file: &str) -> Self {
        Self::at(Path::new(PROBES).join(file))
    }

    fn is_called(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }
}

/// The programs with these names, or all of them if there are no names.
pub fn find_programs(names: &[String]) -> Result<Vec<Program>> {
    let mut programs = Vec::new();
    for entry in fs::read_dir(PROGRAMS)? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "java") {
            programs.push(Program::at(path));
        }
    }
    programs.sort_by(|a, b| a.name.cmp(&b.name));
    for name in names {
        ensure!(programs.iter().any(|program| program.is_called(name)), "no {name} in {PROGRAMS}");
    }
    programs.retain(|program| names.is_empty() || names.iter().any(|name| program.is_called(name)));
    Ok(programs)
}

pub struct Reports {
    pub toolbox: Toolbox,
    pub stopwatch: Stopwatch,
    pub runners: Vec<Runner>,
    pub programs: Vec<Program>,
    pub scale: f64,
}

impl Reports {
    pub fn programs(&self) -> Result<Vec<Table>> {
        self.race("Programs", self.twinned_in("lua"), &self.runners, self.stopwatch)
    }

    pub fn startup(&self) -> Result<Vec<Table>> {
        let hello = Program::probe("Hello.java");
        self.race("Start-up", [&hello], &self.java_runners(), self.for_short_runs())
    }

    pub fn memory(&self) -> Result<Vec<Table>> {
        let churn = Program::probe("Churn.java");
        self.race("Allocation", [&churn], &self.java_runners(), self.stopwatch)
    }

    pub fn composition(&self) -> Result<Vec<Table>> {
        let columns = ["CZ (ms)", "plain Java (ms)", "ratio"];
        let mut table = Table::new("CZ beside plain Java, both on czvm", columns);
        for &runner in self.runners.iter().filter(|runner| runner.platform() == Platform::Czvm) {
            for Program { name, source } in self.twinned_in("cz") {
                let costs = self.stopwatch.compare(vec![
                    self.toolbox.command(runner, &source.with_extension("cz"), self.scale)?,
                    self.toolbox.command(runner, source, self.scale)?,
                ])?;
                table.row(&format!("{name}, `{}`", runner.label()), with_ratio(costs[0], costs[1]));
            }
        }
        Ok(vec![table])
    }

    pub fn compile(&self) -> Result<Vec<Table>> {
        let small = self.write("small/Application.java", &generate::application(10_000))?;
        let large = self.write("large/Application.java", &generate::application(100_000))?;
        let build = |source: &Path| {
            let mut command = self.toolbox.czvm("build");
            command.arg(source).arg("-o").arg(source.with_extension("czb"));
            command
        };
        let mut commands = vec![build(&large), build(&small)];
        if self.runners.contains(&Runner::Java) {
            commands.extend([self.toolbox.javac(&large), self.toolbox.javac(&small)]);
        }
        let costs = self.stopwatch.compare(commands)?;
        let mut table =
            Table::new("Compiling", ["100,000 lines (ms)", "10,000 lines (ms)", "ratio"]);
        for (name, pair) in ["`czvm build`", "`javac`"].into_iter().zip(costs.chunks(2)) {
            table.row(name, with_ratio(pair[0], pair[1]));
        }
        Ok(vec![table])
    }

    pub fn cases(&self) -> Result<Vec<Table>> {
        let check = |classes: usize| {
            let source = generate::multimethod(200, classes);
            let mut command = self.toolbox.czvm("check");
            command.arg(self.write(&format!("cases{classes}.cz"), &source)?);
            anyhow::Ok(command)
        };
        let costs = self.for_short_runs().compare(vec![check(1000)?, check(100)?])?;
        let columns = ["1,000 classes (ms)", "100 classes (ms)", "ratio"];
        let mut table = Table::new("A method with 200 cases", columns);
        table.row("`czvm check`", with_ratio(costs[0], costs[1]));
        Ok(vec![table])
    }

    pub fn growth(&self) -> Result<Vec<Table>> {
        let columns = ["20,000 (ms)", "2,000 (ms)", "ratio", "ratio of peak memory"];
        let mut table = Table::new("Compiling and running ten times as much", columns);
        let generators = [
            ("classes", generate::classes as fn(usize) -> String),
            ("methods", generate::methods),
            ("call sites", generate::call_sites),
        ];
        for (name, generate) in generators {
            let mut costs = Vec::new();
            for count in [20_000, 2_000] {
                let source = self.write("growth.cz", &generate(count))?;
                let command = self.toolbox.command(Runner::Czvm, &source, self.scale)?;
                costs.extend(self.stopwatch.compare(vec![command])?);
            }
            let memory = costs[0].peak_bytes as f64 / costs[1].peak_bytes as f64;
            table.row(name, with_ratio(costs[0], costs[1]).into_iter().chain([memory]));
        }
        Ok(vec![table])
    }

    /// Runs every program on every runner, for tables of times, ratios and peak memory.
    fn race<'a>(
        &self,
        title: &str,
        programs: impl IntoIterator<Item = &'a Program>,
        runners: &[Runner],
        stopwatch: Stopwatch,
    ) -> Result<Vec<Table>> {
        let labels: Vec<_> = runners.iter().map(|runner| format!("`{}`", runner.label())).collect();
        let pairs = rival_pairs(runners);
        let quotients = pairs.iter().map(|&(a, b)| format!("{} ÷ {}", labels[a], labels[b]));
        let mut ratios = Table::new(&format!("{title}: ratio of times"), quotients);
        let mut times = Table::new(&format!("{title}: time (ms)"), &labels);
        let mut memory = Table::new(&format!("{title}: peak memory (MB)"), &labels);
        for Program { name, source } in programs {
            eprintln!("running {name}");
            let commands =
                runners.iter().map(|&runner| self.toolbox.command(runner, source, self.scale));
            let costs = stopwatch.compare(commands.collect::<Result<_>>()?)?;
            times.row(name, costs.iter().map(|cost| cost.seconds * 1e3));
            ratios.row(name, pairs.iter().map(|&(a, b)| costs[a].seconds / costs[b].seconds));
            memory.row(name, costs.iter().map(|cost| cost.peak_bytes as f64 / 1e6));
        }
        Ok(vec![times.with_geometric_mean(), ratios.with_geometric_mean(), memory])
    }

    fn twinned_in(&self, extension: &str) -> impl Iterator<Item = &Program> {
        self.programs
            .iter()
            .filter(move |program| program.source.with_extension(extension).exists())
    }

    /// The runners that need no Lua twin.
    fn java_runners(&self) -> Vec<Runner> {
        self.runners.iter().copied().filter(|runner| runner.platform() != Platform::Lua).collect()
    }

    fn for_short_runs(&self) -> Stopwatch {
        Stopwatch { runs: self.stopwatch.runs * SHORT_RUN_FACTOR, ..self.stopwatch }
    }

    fn write(&self, name: &str, text: &str) -> Result<PathBuf> {
        let path = self.toolbox.scratch().join(name);
        path.parent().map(fs::create_dir_all).transpose()?;
        fs::write(&path, text)?;
        Ok(path)
    }
}

/// The positions in `runners` of each runner and each of its rivals.
fn rival_pairs(runners: &[Runner]) -> Vec<(usize, usize)> {
    let position = |rival: &Runner| runners.iter().position(|runner| runner == rival);
    let pairs_of = |own: usize| {
        runners[own].rivals().iter().filter_map(position).map(move |rival| (own, rival))
    };
    (0..runners.len()).flat_map(pairs_of).collect()
}

fn with_ratio(first: Cost, second: Cost) -> [f64; 3] {
    [first.seconds * 1e3, second.seconds * 1e3, first.seconds / second.seconds]
}
