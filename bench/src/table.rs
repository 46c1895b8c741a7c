//! Prints rows of numbers as a Markdown table.

use std::fmt;

pub struct Table {
    title: String,
    columns: Vec<String>,
    rows: Vec<(String, Vec<f64>)>,
}

impl Table {
    pub fn new(title: &str, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let columns = columns.into_iter().map(Into::into).collect();
        Self { title: title.to_owned(), columns, rows: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty() || self.columns.is_empty()
    }

    pub fn row(&mut self, name: &str, values: impl IntoIterator<Item = f64>) {
        self.rows.push((name.to_owned(), values.into_iter().collect()));
    }

    pub fn with_geometric_mean(mut self) -> Self {
        if self.rows.len() > 1 {
            let mean = |column: usize| {
                let logarithms = self.rows.iter().map(|(_, values)| values[column].ln());
                (logarithms.sum::<f64>() / self.rows.len() as f64).exp()
            };
            let means: Vec<f64> = (0..self.columns.len()).map(mean).collect();
            self.row("**geometric mean**", means);
        }
        self
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "### {}\n", self.title)?;
        writeln!(out, "| | {} |", self.columns.join(" | "))?;
        writeln!(out, "|---|{}", "---:|".repeat(self.columns.len()))?;
        for (name, values) in &self.rows {
            write!(out, "| {name} |")?;
            for value in values {
                let decimals = if *value < 10.0 { 2 } else { 0 };
                write!(out, " {value:.decimals$} |")?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_row_is_the_geometric_mean() {
        let mut table = Table::new("Times", ["a", "b"]);
        table.row("first", [2.0, 10.0]);
        table.row("second", [8.0, 1000.0]);
        let text = table.with_geometric_mean().to_string();
        assert_eq!(text.lines().last(), Some("| **geometric mean** | 4.00 | 100 |"));
    }
}
