//! The table itself. On AWS the template makes it; a test checks that the two definitions agree.

use aws_sdk_dynamodb::error::{BuildError, ProvideErrorMetadata};
use aws_sdk_dynamodb::types::{
    AttributeDefinition, BillingMode, GlobalSecondaryIndex, IndexStatus, KeySchemaElement, KeyType,
    PointInTimeRecoverySpecification, PointInTimeRecoveryStatus, Projection, ProjectionType,
    ScalarAttributeType, StreamSpecification, StreamViewType, TableStatus, TimeToLiveSpecification,
    TimeToLiveStatus,
};

use super::client::Table;
use super::item::{INDEX, INDEX_KEYS, TABLE_KEYS, TTL};
use crate::failure::Failure;

#[derive(Debug, PartialEq, Eq)]
pub struct TableState {
    pub active: bool,
    pub has_keys: bool,
    pub has_index: bool,
    pub has_ttl: bool,
    /// `None` while its stream is off.
    pub stream_arn: Option<String>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Availability {
    Missing,
    /// With its state, in words that follow "the table is".
    NotReady(String),
    Ready,
}

fn key_schema([partition, sort]: [&str; 2]) -> Result<Vec<KeySchemaElement>, Failure> {
    let element = |name, kind| {
        KeySchemaElement::builder()
            .attribute_name(name)
            .key_type(kind)
            .build()
            .map_err(unbuildable)
    };
    Ok(vec![
        element(partition, KeyType::Hash)?,
        element(sort, KeyType::Range)?,
    ])
}

fn unbuildable(error: BuildError) -> Failure {
    Failure::new("describing the table", error)
}

impl Table {
    /// Makes whatever is missing, so a first start that was cut short is finished by the next.
    pub async fn create_if_missing(&self) -> Result<(), Failure> {
        let table = &self.name;
        let define = |name| {
            AttributeDefinition::builder()
                .attribute_name(name)
                .attribute_type(ScalarAttributeType::S)
                .build()
        };
        let attributes = TABLE_KEYS
            .into_iter()
            .chain(INDEX_KEYS)
            .map(define)
            .collect::<Result<_, _>>()
            .map_err(unbuildable)?;
        let index = (GlobalSecondaryIndex::builder()
            .index_name(INDEX)
            .set_key_schema(Some(key_schema(INDEX_KEYS)?)))
        .projection(
            Projection::builder()
                .projection_type(ProjectionType::KeysOnly)
                .build(),
        );
        let create = (self
            .client
            .create_table()
            .table_name(table)
            .billing_mode(BillingMode::PayPerRequest))
        .set_attribute_definitions(Some(attributes))
        .set_key_schema(Some(key_schema(TABLE_KEYS)?))
        .global_secondary_indexes(index.build().map_err(unbuildable)?);
        if let Err(error) = create.send().await
            && !error
                .as_service_error()
                .is_some_and(|error| error.is_resource_in_use_exception())
        {
            return Err(Failure::aws("CreateTable", &error));
        }
        self.enable_ttl().await
    }

    /// Whether the table can serve requests. DynamoDB may refuse other questions about one that cannot.
    pub async fn availability(&self) -> Result<Availability, Failure> {
        let request = self.client.describe_table().table_name(&self.name);
        let table = match request.send().await {
            Ok(answer) => answer.table,
            Err(error) if error.code() == Some("ResourceNotFoundException") => {
                return Ok(Availability::Missing);
            }
            Err(error) => return Err(Failure::aws("DescribeTable", &error)),
        };
        let table = table.ok_or_else(|| Failure::new("DescribeTable", "the answer was empty"))?;
        let is_restoring =
            (table.restore_summary()).is_some_and(|restore| restore.restore_in_progress());
        let is_indexing = table.global_secondary_indexes().iter().any(|index| {
            index.index_name() == Some(INDEX)
                && index.index_status() == Some(&IndexStatus::Creating)
        });
        Ok(match table.table_status() {
            _ if is_restoring => Availability::NotReady("still being restored".into()),
            _ if is_indexing => Availability::NotReady("still building its index".into()),
            Some(TableStatus::Active | TableStatus::Updating) => Availability::Ready,
            status => {
                Availability::NotReady(status.map_or("not ready", TableStatus::as_str).into())
            }
        })
    }

    /// DynamoDB refuses to turn it on twice, so this asks first.
    pub async fn enable_ttl(&self) -> Result<(), Failure> {
        if !self.state().await?.has_ttl {
            let ttl = TimeToLiveSpecification::builder()
                .attribute_name(TTL)
                .enabled(true)
                .build()
                .map_err(unbuildable)?;
            let update = self
                .client
                .update_time_to_live()
                .table_name(&self.name)
                .time_to_live_specification(ttl);
            update
                .send()
                .await
                .map_err(|error| Failure::aws("UpdateTimeToLive", &error))?;
        }
        Ok(())
    }

    pub async fn enable_point_in_time_recovery(&self) -> Result<(), Failure> {
        if self.has_point_in_time_recovery().await? == Some(false) {
            let recovery = PointInTimeRecoverySpecification::builder()
                .point_in_time_recovery_enabled(true)
                .build()
                .map_err(unbuildable)?;
            let update = self
                .client
                .update_continuous_backups()
                .table_name(&self.name)
                .point_in_time_recovery_specification(recovery);
            update
                .send()
                .await
                .map_err(|error| Failure::aws("UpdateContinuousBackups", &error))?;
        }
        Ok(())
    }

    /// DynamoDB refuses to turn it on twice, so this asks first. A stream of any kind holds the keys, and is kept.
    pub async fn enable_stream(&self) -> Result<(), Failure> {
        if self.state().await?.stream_arn.is_none() {
            let stream = StreamSpecification::builder()
                .stream_enabled(true)
                .stream_view_type(StreamViewType::KeysOnly)
                .build()
                .map_err(unbuildable)?;
            let update = self
                .client
                .update_table()
                .table_name(&self.name)
                .stream_specification(stream);
            update
                .send()
                .await
                .map_err(|error| Failure::aws("UpdateTable", &error))?;
        }
        Ok(())
    }

    /// `None` for an emulator that has no such thing.
    pub async fn has_point_in_time_recovery(&self) -> Result<Option<bool>, Failure> {
        match self
            .client
            .describe_continuous_backups()
            .table_name(&self.name)
            .send()
            .await
        {
            Ok(answer) => {
                let backups = answer.continuous_backups_description;
                let status = backups.and_then(|backups| {
                    backups
                        .point_in_time_recovery_description?
                        .point_in_time_recovery_status
                });
                Ok(Some(status == Some(PointInTimeRecoveryStatus::Enabled)))
            }
            Err(error) if error.code() == Some("UnknownOperationException") => Ok(None),
            Err(error) => Err(Failure::aws("DescribeContinuousBackups", &error)),
        }
    }

    pub async fn state(&self) -> Result<TableState, Failure> {
        let name = &self.name;
        let table = self.client.describe_table().table_name(name).send().await;
        let table = table
            .map_err(|error| Failure::aws("DescribeTable", &error))?
            .table;
        let table = table.ok_or_else(|| Failure::new("DescribeTable", "the answer was empty"))?;
        let ttl = self
            .client
            .describe_time_to_live()
            .table_name(name)
            .send()
            .await;
        let ttl = ttl
            .map_err(|error| Failure::aws("DescribeTimeToLive", &error))?
            .time_to_live_description;
        let index_keys = key_schema(INDEX_KEYS)?;
        // A table still names its last stream after that has been turned off.
        let has_stream = (table.stream_specification()).is_some_and(|stream| stream.stream_enabled);
        Ok(TableState {
            stream_arn: table.latest_stream_arn.clone().filter(|_| has_stream),
            active: table.table_status() == Some(&TableStatus::Active),
            has_keys: table.key_schema() == key_schema(TABLE_KEYS)?,
            has_index: (table.global_secondary_indexes().iter())
                .any(|index| index.index_name() == Some(INDEX) && index.key_schema() == index_keys),
            has_ttl: ttl.is_some_and(|ttl| {
                let on = matches!(
                    ttl.time_to_live_status(),
                    Some(TimeToLiveStatus::Enabled | TimeToLiveStatus::Enabling)
                );
                on && ttl.attribute_name() == Some(TTL)
            }),
        })
    }
}
