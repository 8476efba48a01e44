"""Starts ministack, with two changes that make its tables more like DynamoDB's."""

from ministack.app import main
from ministack.services import dynamodb
from ministack.services.cloudformation import provisioners

describe = dynamodb._table_description
table_handlers = provisioners._RESOURCE_HANDLERS["AWS::DynamoDB::Table"]
create = table_handlers["create"]


def describe_with_unfinished(name):
    """ministack's restores take no time, so a table named `unfinished-…` stays CREATING."""
    return describe(name) | ({"TableStatus": "CREATING"} if name.startswith("unfinished-") else {})


def create_with_new_name(logical_id, properties, stack):
    """ministack would give a stack's second table the name of the first, and overwrite that one."""
    if provisioners._physical_name(stack, logical_id) in dynamodb._tables:
        return provisioners._seeded_create(create, logical_id, properties, stack)
    return create(logical_id, properties, stack)


dynamodb._table_description = describe_with_unfinished
table_handlers["create"] = create_with_new_name
main()
