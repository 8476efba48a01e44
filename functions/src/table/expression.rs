//! Turns a `Write` into DynamoDB's expressions.

use std::collections::HashMap;

use aws_sdk_dynamodb::types::ReturnValuesOnConditionCheckFailure::AllOld;
use aws_sdk_dynamodb::types::{AttributeValue, ConditionCheck, Delete, TransactWriteItem, Update};

use super::item::{Item, REPLACED_REVS, REV, TABLE_KEYS, number, text};
use super::write::{Action, Expect, Write};
use crate::failure::Failure;

/// How many writes a row's version remembers.
const WRITES_REMEMBERED: usize = 6;

/// Every name and value goes through a placeholder, so no text is ever read as part of an expression.
#[derive(Default)]
struct Placeholders {
    names: HashMap<String, String>,
    values: Item,
}

impl Placeholders {
    fn name(&mut self, name: &str) -> String {
        let placeholder = format!("#n{}", self.names.len());
        self.names.insert(placeholder.clone(), name.to_owned());
        placeholder
    }

    fn value(&mut self, value: AttributeValue) -> String {
        let placeholder = format!(":v{}", self.values.len());
        self.values.insert(placeholder.clone(), value);
        placeholder
    }

    fn equals(&mut self, name: &str, value: AttributeValue) -> String {
        format!("{} = {}", self.name(name), self.value(value))
    }

    fn condition(&mut self, write: &Write) -> String {
        match (&write.expect, write.rev_read()) {
            (Expect::Unchanged, Some(rev)) => self.equals(REV, text(rev)),
            (Expect::Unchanged, None) => format!("attribute_not_exists({})", self.name(REV)),
            (Expect::Exists, _) => format!("attribute_exists({})", self.name(TABLE_KEYS[0])),
            (Expect::Number(name, 0), _) => {
                format!(
                    "attribute_not_exists({}) OR {}",
                    self.name(name),
                    self.equals(name, number(0))
                )
            }
            (Expect::Number(name, value), _) => self.equals(name, number(value)),
            (Expect::AtMost(name, value), _) => {
                let name = self.name(name);
                format!(
                    "attribute_not_exists({name}) OR {name} <= {}",
                    self.value(number(value))
                )
            }
            (Expect::Anything, _) => {
                let key = self.name(TABLE_KEYS[0]);
                format!("attribute_exists({key}) OR attribute_not_exists({key})")
            }
        }
    }

    fn update(&mut self, write: &Write, id: &str) -> String {
        match &write.action {
            Action::Set(attributes) => {
                let mut set = self.new_version(write, id);
                let mut remove = Vec::new();
                for (name, value) in attributes {
                    if value.is_null() {
                        remove.push(self.name(name));
                    } else {
                        set.push(self.equals(name, value.clone()));
                    }
                }
                let mut expression = format!("SET {}", set.join(", "));
                if !remove.is_empty() {
                    expression += &format!(" REMOVE {}", remove.join(", "));
                }
                if !write.raises.is_empty() {
                    expression += &format!(" {}", self.add(&write.raises));
                }
                expression
            }
            Action::Add(counters) => self.add(counters),
            Action::Delete | Action::Check => String::new(),
        }
    }

    fn add(&mut self, counters: &[(&str, impl ToString + Copy)]) -> String {
        let mut terms = Vec::new();
        for (name, step) in counters {
            terms.push(format!("{} {}", self.name(name), self.value(number(*step))));
        }
        format!("ADD {}", terms.join(", "))
    }

    /// Adds `id` to the row's recent write ids, so that a retry after a lost response can tell that it succeeded.
    fn new_version(&mut self, write: &Write, id: &str) -> Vec<String> {
        let earlier = write.rev_read().unwrap_or_default();
        let rev = format!("{id}{earlier:.*}", id.len() * (WRITES_REMEMBERED - 1));
        let mut set = vec![self.equals(REV, text(&rev))];
        if !matches!(write.expect, Expect::Unchanged) {
            let [newer, older] = REPLACED_REVS;
            for (to, from) in [(older, newer), (newer, REV)] {
                set.push(format!(
                    "{} = if_not_exists({}, {})",
                    self.name(to),
                    self.name(from),
                    self.value(text("-"))
                ));
            }
        }
        set
    }
}

/// Whether the write with this `id` was applied to the row.
pub fn was_written_by(item: &Item, id: &str) -> bool {
    let versions = std::iter::once(REV)
        .chain(REPLACED_REVS)
        .filter_map(|name| item.get(name)?.as_s().ok());
    versions
        .flat_map(|rev| rev.as_bytes().chunks(id.len()))
        .any(|write| write == id.as_bytes())
}

pub fn action(table: &str, write: &Write, id: &str) -> Result<TransactWriteItem, Failure> {
    let mut placeholders = Placeholders::default();
    let condition = placeholders.condition(write);
    let update = placeholders.update(write, id);
    // The SDK's three builders have the same setters and no common trait.
    macro_rules! conditional {
        ($builder:expr) => {
            $builder
                .table_name(table)
                .set_key(Some(write.key.item()))
                .condition_expression(condition)
                .set_expression_attribute_names(Some(placeholders.names))
                .set_expression_attribute_values(
                    Some(placeholders.values).filter(|values| !values.is_empty()),
                )
                .return_values_on_condition_check_failure(AllOld)
                .build()
                .map_err(|error| Failure::new("writing", error))?
        };
    }
    let action = TransactWriteItem::builder();
    let action = match write.action {
        Action::Set(_) | Action::Add(_) => {
            action.update(conditional!(Update::builder().update_expression(update)))
        }
        Action::Delete => action.delete(conditional!(Delete::builder())),
        Action::Check => action.condition_check(conditional!(ConditionCheck::builder())),
    };
    Ok(action.build())
}
