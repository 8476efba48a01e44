//! Boxed wrappers around the SDK's `send`, which keep build times down.
//!
//! An `async fn` is compiled again in each binary that awaits it, and `send` holds most of the SDK. Behind a box it is
//! compiled once, in this crate.

use aws_sdk_dynamodb::error::SdkError;
use aws_sdk_dynamodb::operation as dynamodb;
use aws_sdk_secretsmanager::operation as secrets;
use aws_sdk_sesv2::operation as ses;
use aws_sdk_sqs::operation as sqs;
use futures_util::future::BoxFuture;

type Sending<Answer, Error> = BoxFuture<'static, Result<Answer, SdkError<Error>>>;

macro_rules! boxed_send {
    ($service:ident::$operation:ident, $request:ident, $answer:ident, $error:ident) => {
        #[inline(never)]
        pub fn $operation(
            request: $service::$operation::builders::$request,
        ) -> Sending<$service::$operation::$answer, $service::$operation::$error> {
            Box::pin(request.send())
        }
    };
}

boxed_send!(
    dynamodb::batch_get_item,
    BatchGetItemFluentBuilder,
    BatchGetItemOutput,
    BatchGetItemError
);
boxed_send!(dynamodb::query, QueryFluentBuilder, QueryOutput, QueryError);
boxed_send!(
    dynamodb::update_item,
    UpdateItemFluentBuilder,
    UpdateItemOutput,
    UpdateItemError
);
boxed_send!(
    dynamodb::transact_write_items,
    TransactWriteItemsFluentBuilder,
    TransactWriteItemsOutput,
    TransactWriteItemsError
);
boxed_send!(
    secrets::get_secret_value,
    GetSecretValueFluentBuilder,
    GetSecretValueOutput,
    GetSecretValueError
);
boxed_send!(
    ses::send_email,
    SendEmailFluentBuilder,
    SendEmailOutput,
    SendEmailError
);
boxed_send!(
    sqs::send_message,
    SendMessageFluentBuilder,
    SendMessageOutput,
    SendMessageError
);
boxed_send!(
    sqs::change_message_visibility,
    ChangeMessageVisibilityFluentBuilder,
    ChangeMessageVisibilityOutput,
    ChangeMessageVisibilityError
);
