"""Starts ministack, with three changes that make it more like AWS."""

from ministack.app import main
from ministack.services import dynamodb
from ministack.services.cloudformation import provisioners

describe = dynamodb._table_description
table_handlers = provisioners._RESOURCE_HANDLERS["AWS::DynamoDB::Table"]
create = table_handlers["create"]
mapping_handlers = provisioners._RESOURCE_HANDLERS["AWS::Lambda::EventSourceMapping"]


def describe_with_unfinished(name):
    """ministack's restores take no time, so a table named `unfinished-…` stays CREATING."""
    return describe(name) | ({"TableStatus": "CREATING"} if name.startswith("unfinished-") else {})


def create_with_new_name(logical_id, properties, stack):
    """ministack would give a stack's second table the name of the first, and overwrite that one."""
    if provisioners._physical_name(stack, logical_id) in dynamodb._tables:
        return provisioners._seeded_create(create, logical_id, properties, stack)
    return create(logical_id, properties, stack)


def with_numeric_cap(properties):
    """A Number parameter is text, which CloudFormation converts. ministack's poller would fail on it."""
    if "ScalingConfig" not in properties:
        return properties
    return properties | {"ScalingConfig": {name: int(cap) for name, cap in properties["ScalingConfig"].items()}}


def create_mapping(logical_id, properties, stack):
    return provisioners._lambda_esm_create(logical_id, with_numeric_cap(properties), stack)


def update_mapping(physical_id, old, new, stack):
    return provisioners._lambda_esm_update(physical_id, old, with_numeric_cap(new), stack)


dynamodb._table_description = describe_with_unfinished
table_handlers["create"] = create_with_new_name
mapping_handlers.update(create=create_mapping, update=update_mapping)
main()
