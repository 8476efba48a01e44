//! Collects the results, compares them with their targets, and prints them.

use serde::Serialize;

#[derive(Clone, Copy)]
pub enum Target {
    AtMost(f64),
    AtLeast(f64),
    /// The figure is only reported.
    None,
}

#[derive(Serialize)]
pub struct Row {
    name: String,
    measured: f64,
    /// The lowest and the highest round, for a figure that has rounds.
    rounds: Option<[f64; 2]>,
    target: String,
    met: bool,
}

/// The figures behind some ratios.
pub struct Group {
    pub title: &'static str,
    pub figures: Vec<(String, f64)>,
}

#[derive(Default)]
pub struct Report {
    pub rows: Vec<Row>,
    pub groups: Vec<Group>,
}

impl Report {
    pub fn figure(&mut self, name: &str, measured: f64, target: Target) {
        self.add(name, measured, None, target);
    }

    /// The median of the rounds' ratios, and how far they moved.
    pub fn ratio(&mut self, name: &str, above: &[f64], below: &[f64], target: Target) {
        let ratios: Vec<_> = above
            .iter()
            .zip(below)
            .map(|(above, below)| above / below)
            .collect();
        self.rounds(name, &ratios, target);
    }

    /// The median of the rounds, and how far they moved.
    pub fn rounds(&mut self, name: &str, rounds: &[f64], target: Target) {
        let lowest = rounds.iter().copied().fold(f64::INFINITY, f64::min);
        let highest = rounds.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        self.add(
            name,
            median(rounds.to_vec()),
            Some([lowest, highest]),
            target,
        );
    }

    fn add(&mut self, name: &str, measured: f64, rounds: Option<[f64; 2]>, target: Target) {
        let (target, met) = match target {
            Target::AtMost(most) => (format!("<= {most}"), measured <= most),
            Target::AtLeast(least) => (format!(">= {least}"), measured >= least),
            Target::None => (String::new(), true),
        };
        self.rows.push(Row {
            name: name.into(),
            measured,
            rounds,
            target,
            met,
        });
    }

    /// Records each contender's median.
    pub fn medians(
        &mut self,
        title: &'static str,
        names: impl IntoIterator<Item: ToString>,
        rounds: &[Vec<f64>],
    ) {
        let names = names.into_iter().map(|name| name.to_string());
        let figures = names.zip(rounds.iter().cloned().map(median)).collect();
        self.groups.push(Group { title, figures });
    }

    pub fn table(&self) -> String {
        let mut text = String::new();
        for Group { title, figures } in &self.groups {
            text += &format!("{title}\n");
            text.extend(
                figures
                    .iter()
                    .map(|(name, figure)| format!("  {figure:>10.2}  {name}\n")),
            );
        }
        text.extend(self.rows.iter().map(Row::line));
        text
    }
}

impl Row {
    fn line(&self) -> String {
        let verdict = match self.met {
            _ if self.target.is_empty() => "",
            true => "met",
            false => "MISSED",
        };
        let rounds = self
            .rounds
            .map(|[lowest, highest]| format!(" (rounds: {lowest:.2} to {highest:.2})"));
        format!(
            "\n{verdict:6} {:>8.2}  {:7} {}{}",
            self.measured,
            self.target,
            self.name,
            rounds.unwrap_or_default()
        )
    }
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}
