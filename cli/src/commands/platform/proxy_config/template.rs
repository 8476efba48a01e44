//! The language of the configs in `assets/proxy`.
//!
//! `@@name@@` stands for a value. A line that names a list is repeated for each item, and so is dropped if the list is
//! empty. The lines between `@@if flag@@` and `@@end@@` are kept only if the flag is on.

#[derive(Default)]
pub struct Fields {
    flags: Vec<&'static str>,
    lists: Vec<(String, Vec<String>)>,
}

impl Fields {
    pub fn flag(&mut self, name: &'static str, is_on: bool) {
        if is_on {
            self.flags.push(name);
        }
    }

    pub fn value(&mut self, name: &str, value: impl ToString) {
        self.list(name, vec![value.to_string()]);
    }

    pub fn list(&mut self, name: &str, items: Vec<String>) {
        self.lists.push((format!("@@{name}@@"), items));
    }

    pub fn render(&self, template: &str) -> Vec<String> {
        let mut open_conditions = Vec::new();
        let mut lines = Vec::new();
        for line in template.lines() {
            let condition = line
                .strip_prefix("@@if ")
                .and_then(|rest| rest.strip_suffix("@@"));
            match condition {
                Some(flag) => open_conditions.push(self.flags.contains(&flag)),
                None if line == "@@end@@" => drop(open_conditions.pop()),
                None if open_conditions.contains(&false) => {}
                None => lines.extend(self.fill(line)),
            }
        }
        lines
    }

    fn fill(&self, line: &str) -> Vec<String> {
        let mut lines = vec![line.to_owned()];
        for (marker, items) in &self.lists {
            if line.contains(marker) {
                lines = lines
                    .iter()
                    .flat_map(|line| items.iter().map(|item| line.replace(marker, item)))
                    .collect();
            }
        }
        lines
    }
}
