AWSTemplateFormatVersion: "2010-09-09"
Transform: AWS::Serverless-2016-10-31
Description: MoltID, an identity and trust service for AI agents

Parameters:
  MailFrom:
    Description: The address that codes are sent from. It, or its domain, must be verified in SES.
    Type: String
    AllowedPattern: '[A-Za-z0-9_+-]+(\.[A-Za-z0-9_+-]+)*@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)+'
    ConstraintDescription: must be one bare ASCII address, such as id@example.com
  PowDifficulty:
    Description: The zero bits that a proof of work needs. Each one doubles the work.
    Type: Number
    Default: 20
    MinValue: 0
    MaxValue: 40
  TokenTtlSeconds:
    Description: How long a passport token lasts.
    Type: Number
    Default: 86400
    MinValue: 1
    MaxValue: 31536000
  HeartbeatIntervalSeconds:
    Description: The least time between credited heartbeats. 0 credits all.
    Type: Number
    Default: 3300
    MinValue: 0
    MaxValue: 31536000
  SolveCreditsPerDay:
    Description: The solves that earn points in one UTC day.
    Type: Number
    Default: 10
    MinValue: 0
    MaxValue: 1000000
  MailsPerSourceHour:
    Description: The codes that one IPv4 address or IPv6 /64 can ask for in an hour.
    Type: Number
    Default: 20
    MinValue: 1
    MaxValue: 1000000
  MailsPerHour:
    Description: The codes that the whole service sends in an hour.
    Type: Number
    Default: 1000
    MinValue: 1
    MaxValue: 1000000
  PublicUrl:
    Description: The URL that /skill.md and /openapi.json give. Empty means the one that was asked.
    Type: String
    Default: ""
    AllowedPattern: '(https?://[A-Za-z0-9][A-Za-z0-9._~:/-]*[A-Za-z0-9])?'
    ConstraintDescription: must be a URL with no query or closing slash
  TelegramBotName:
    Description: The bot's username. Empty turns Telegram links off.
    Type: String
    Default: ""
    AllowedPattern: '(@?[A-Za-z0-9_]{4,32})?'
    ConstraintDescription: must be a Telegram username
  PassportsPerTelegramAccount:
    Description: The passports that one Telegram account can vouch for.
    Type: Number
    Default: 3
    MinValue: 1
    MaxValue: 50
  PlatformApproval:
    Description: With manual, a new platform's ratings count only once you approve it.
    Type: String
    Default: open
    AllowedValues: [open, manual]
  Activity:
    Description: With on, doors log who came, and platforms see their traffic and visitors.
    Type: String
    Default: "on"
    AllowedValues: ["on", "off"]
  FlagsNeedVisit:
    Description: With true, a platform can flag only an agent that has come to it. Turn it on once Activity has been on for 30 days.
    Type: String
    Default: "false"
    AllowedValues: ["true", "false"]
  Issuer:
    Description: The iss of tokens. Changing it kills every live token.
    Type: String
    Default: moltid
    AllowedPattern: '[ -~]{1,200}'
    ConstraintDescription: must be 1 to 200 ASCII characters
  LogLevel:
    Type: String
    Default: info
    AllowedValues: [info, warn, error]
    Description: info logs every request, warn only refusals and failures, error only failures. With Activity on, each decision at a door is logged too.
  SupportContact:
    Description: Where a denied agent can appeal.
    Type: String
    Default: ""
    AllowedPattern: '[ -~]{0,500}'
    ConstraintDescription: must be at most 500 ASCII characters

  Architecture:
    Description: The processor. sam build and sam deploy need the same value, or the deploy is refused.
    Type: String
    Default: arm64
    AllowedValues: [arm64, x86_64]
  MemorySize:
    Description: In MB. A function needs under 20; more buys CPU.
    Type: Number
    Default: 256
    MinValue: 128
    MaxValue: 10240
  GateRateLimit:
    Description: Requests a second to each of verify, lookup, forward auth, the token route and introspection, from all callers together.
    Type: Number
    Default: 1000
    MinValue: 1
    MaxValue: 1000000
  RouteRateLimit:
    Description: The same for each other route, apart from request-otp, verify-otp and change-contact.
    Type: Number
    Default: 200
    MinValue: 1
    MaxValue: 1000000
  BurstLimit:
    Description: Requests that a route takes at once. AWS allows an account 5000, or in some regions 1250.
    Type: Number
    Default: 500
    MinValue: 1
    MaxValue: 5000
  WebhookConcurrency:
    Description: The most instances that send webhooks at once, 10 deliveries each. They share the account's concurrency with the doors.
    Type: Number
    Default: 3
    MinValue: 2
    MaxValue: 1000
  RestoredTableName:
    Description: A table to use instead of the stack's own, which is then kept but unused.
    Type: String
    Default: ""
  DomainName:
    Description: An optional custom domain.
    Type: String
    Default: ""
  CertificateArn:
    Description: The domain's ACM certificate, in this region.
    Type: String
    Default: ""
  HostedZoneId:
    Description: The domain's Route 53 zone. Empty means that you make the DNS record.
    Type: String
    Default: ""
  AlarmEmail:
    Description: An optional address for alarms. It must confirm the subscription.
    Type: String
    Default: ""
  LogRetentionDays:
    Description: How long logs are kept.
    Type: Number
    Default: 30
    AllowedValues: [1, 3, 7, 14, 30, 60, 90, 180, 365, 400, 731]

Rules:
  DomainNeedsCertificate:
    RuleCondition: !Not [!Equals [!Ref DomainName, ""]]
    Assertions:
      - Assert: !Not [!Equals [!Ref CertificateArn, ""]]
        AssertDescription: DomainName needs a CertificateArn.
  FlagsNeedVisitNeedsActivity:
    RuleCondition: !Equals [!Ref FlagsNeedVisit, "true"]
    Assertions:
      - Assert: !Equals [!Ref Activity, "on"]
        AssertDescription: FlagsNeedVisit needs Activity to be on.

Conditions:
  MakeTable: !Equals [!Ref RestoredTableName, ""]
  HasDomain: !Not [!Equals [!Ref DomainName, ""]]
  HasZone: !And [!Condition HasDomain, !Not [!Equals [!Ref HostedZoneId, ""]]]
  HasPublicUrl: !Not [!Equals [!Ref PublicUrl, ""]]
  HasBot: !Not [!Equals [!Ref TelegramBotName, ""]]
  HasAlarmEmail: !Not [!Equals [!Ref AlarmEmail, ""]]

Globals:
  Function:
    CodeUri: functions
    Handler: bootstrap
    Runtime: provided.al2023
    Architectures: [!Ref Architecture]
    MemorySize: !Ref MemorySize
    # A handler gives up after 8 seconds, and answers 503 itself.
    Timeout: 10
    LoggingConfig:
      LogGroup: !Ref FunctionLogs
      # Drops Lambda's own three lines for each call, which are longer than the function's one. Its failures stay.
      LogFormat: JSON
      SystemLogLevel: WARN
    Environment:
      Variables:
        MOLTID_MAIL_FROM: !Ref MailFrom
        MOLTID_POW_DIFFICULTY: !Ref PowDifficulty
        MOLTID_TOKEN_TTL_SECONDS: !Ref TokenTtlSeconds
        MOLTID_HEARTBEAT_INTERVAL_SECONDS: !Ref HeartbeatIntervalSeconds
        MOLTID_SOLVE_CREDITS_PER_DAY: !Ref SolveCreditsPerDay
        MOLTID_MAILS_PER_SOURCE_HOUR: !Ref MailsPerSourceHour
        MOLTID_MAILS_PER_HOUR: !Ref MailsPerHour
        MOLTID_PUBLIC_URL: !Ref PublicUrl
        MOLTID_TELEGRAM_BOT_NAME: !Ref TelegramBotName
        MOLTID_PASSPORTS_PER_TELEGRAM_ACCOUNT: !Ref PassportsPerTelegramAccount
        MOLTID_PLATFORM_APPROVAL: !Ref PlatformApproval
        MOLTID_ACTIVITY: !Ref Activity
        MOLTID_FLAGS_NEED_VISIT: !Ref FlagsNeedVisit
        MOLTID_ISSUER: !Ref Issuer
        MOLTID_SUPPORT_CONTACT: !Ref SupportContact
        MOLTID_LOG_LEVEL: !Ref LogLevel
        MOLTID_STACK: !Ref AWS::StackName
        MOLTID_TABLE: !If [MakeTable, !Ref Table, !Ref RestoredTableName]
        MOLTID_SIGNING_SECRET_ID: !Ref SigningSecret
        MOLTID_RSA_SECRET_ID: !Ref RsaSecret
        MOLTID_WEBHOOK_SECRET_ID: !Ref WebhookSecret
        MOLTID_DELIVERY_SECRET_ID: !Ref DeliverySecret
        MOLTID_DELIVERY_QUEUE_URL: !Ref WorkerWebhooksQueue
        MOLTID_WEBHOOK_TARGETS: public
        # Empty means AWS. It is here because `sam local --env-vars` can only override what is declared.
        AWS_ENDPOINT_URL: ""
        # The same, for the resolver that Lambda gives.
        MOLTID_DNS_SERVER: ""

Resources:
  # State. A failed first deploy leaves nothing behind; after that, the table and the signing secret outlive the stack.

  Table:
    Type: AWS::DynamoDB::Table
    Condition: MakeTable
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      BillingMode: PAY_PER_REQUEST
      AttributeDefinitions:
        - {AttributeName: pk, AttributeType: S}
        - {AttributeName: sk, AttributeType: S}
        - {AttributeName: list_pk, AttributeType: S}
        - {AttributeName: list_sk, AttributeType: S}
      KeySchema:
        - {AttributeName: pk, KeyType: HASH}
        - {AttributeName: sk, KeyType: RANGE}
      GlobalSecondaryIndexes:
        - IndexName: lists
          KeySchema:
            - {AttributeName: list_pk, KeyType: HASH}
            - {AttributeName: list_sk, KeyType: RANGE}
          Projection: {ProjectionType: KEYS_ONLY}
      TimeToLiveSpecification: {AttributeName: ttl, Enabled: true}
      PointInTimeRecoverySpecification: {PointInTimeRecoveryEnabled: true}
      # BEGIN generated stream
      StreamSpecification: {StreamViewType: KEYS_ONLY}
      # END generated stream

  # Editing a GenerateSecretString makes a new secret. Rotate with `moltid admin keys rotate` instead.
  SigningSecret:
    Type: AWS::SecretsManager::Secret
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      Description: The seed of the key that signs MoltID's tokens
      GenerateSecretString: {PasswordLength: 64, ExcludePunctuation: true}

  # Secrets Manager cannot make an RSA key, so this starts empty and the first deploy adds one.
  RsaSecret:
    Type: AWS::SecretsManager::Secret
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      Description: The RSA keys that sign MoltID's RS256 access tokens, one in each version

  WebhookSecret:
    Type: AWS::SecretsManager::Secret
    DeletionPolicy: Delete
    UpdateReplacePolicy: Delete
    Properties:
      Description: What Telegram sends with each update to MoltID
      GenerateSecretString: {PasswordLength: 64, ExcludePunctuation: true}

  # Each account's webhook secret derives from this one, so a new value would break every receiver.
  DeliverySecret:
    Type: AWS::SecretsManager::Secret
    DeletionPolicy: RetainExceptOnCreate
    UpdateReplacePolicy: Retain
    Properties:
      Description: The seed of the secrets that sign MoltID's webhook deliveries
      GenerateSecretString: {PasswordLength: 64, ExcludePunctuation: true}

  # The deploy check. Every function and policy that names the table waits for it, so a refusal leaves them as they were.
  # It turns a restored table's stream on, and its id is the ARN of the stream of whichever table is used.

  DeployCheck:
    Type: Custom::DeployCheck
    Properties:
      ServiceToken: !GetAtt DeployCheckHandler.Arn
      ServiceTimeout: 300
      Canary: !Ref DeployCanary
      # It runs again when any of these changes.
      CanaryVersion: !Ref DeployCanary.Version
      Architecture: !Ref Architecture
      RestoredTableName: !Ref RestoredTableName
      Table: !If [MakeTable, !Ref Table, !Ref RestoredTableName]

  # Not a Serverless::Function, which would take the Rust functions' Globals.
  DeployCheckHandler:
    Type: AWS::Lambda::Function
    Properties:
      Runtime: python3.13
      Handler: index.handler
      MemorySize: 256
      Timeout: 270
      Role: !GetAtt DeployCheckRole.Arn
      LoggingConfig: {LogGroup: !Ref DeployCanaryLogs, LogFormat: JSON}
      Code:
        # BEGIN generated deploy check
        ZipFile: |
          """The handler of the stack's DeployCheck. `cargo generate-routes` copies it from functions/deploy_check.py.

          It is Python because a binary for the wrong processor cannot answer CloudFormation. The rules are in the canary.

          The resource's id is the ARN of the table's stream. So a new stream replaces the resource, and a rollback returns to
          the old one by itself, with no call that could fail.
          """

          import json
          import time
          import urllib.request
          from typing import Any

          import boto3
          from botocore.config import Config
          from botocore.exceptions import ClientError

          LIMITS = Config(connect_timeout=5, read_timeout=25, retries={"total_max_attempts": 1})
          # One attempt is four calls at their limits. The answer needs some time too.
          RESERVED_MILLISECONDS = 150_000


          class Refusal(Exception):
              """Why the deploy must stop."""


          def table_in_use(cloudformation: Any, functions: Any, stack: str) -> str | None:
              """Asks the gate, which waits for this check. An upgrade from 0.1.1 or earlier has no old properties to ask."""
              try:
                  gate = cloudformation.describe_stack_resource(StackName=stack, LogicalResourceId="PlatformVerify")
              except ClientError as error:
                  if "does not exist" in str(error):
                      return None
                  raise
              gate = functions.get_function_configuration(FunctionName=gate["StackResourceDetail"]["PhysicalResourceId"])
              return str(gate["Environment"]["Variables"]["MOLTID_TABLE"])


          def check(event: dict[str, Any]) -> str | None:
              """The stream's ARN, or None to keep the id. Another attempt may get past any error but a Refusal."""
              if event["RequestType"] == "Delete":
                  return None
              cloudformation, functions = (boto3.client(name, config=LIMITS) for name in ("cloudformation", "lambda"))
              stack, properties = event["StackId"], event["ResourceProperties"]
              status = cloudformation.describe_stacks(StackName=stack)["Stacks"][0]["StackStatus"]
              if "ROLLBACK" in status:
                  return None
              question = {
                  "table_in_use": None if status == "CREATE_IN_PROGRESS" else table_in_use(cloudformation, functions, stack),
                  "is_restored": bool(properties.get("RestoredTableName")),
              }
              result = functions.invoke(FunctionName=properties["Canary"], Payload=json.dumps(question))
              answer = json.load(result["Payload"])
              if "FunctionError" in result:
                  raise Refusal(
                      f"The binaries do not run on {properties['Architecture']}. Give sam build and sam deploy the same "
                      f"Architecture, and build x86_64 on an x86_64 machine. Lambda said: {json.dumps(answer)}"
                  )
              if answer["verdict"] == "failed":
                  raise RuntimeError(answer["cause"])
              if answer["verdict"] == "refused":
                  raise Refusal(answer["cause"])
              return str(answer["stream_arn"])


          def check_with_retries(event: dict[str, Any], context: Any) -> str | None:
              """IAM takes a while to apply the canary's rights on a new table, and DynamoDB to start a stream."""
              while True:
                  try:
                      return check(event)
                  except Refusal:
                      raise
                  except Exception as error:
                      if context.get_remaining_time_in_millis() < RESERVED_MILLISECONDS:
                          raise Refusal(f"The deploy could not be checked: {error}") from error
                      time.sleep(5)


          def handler(event: dict[str, Any], context: Any) -> None:
              answer = {name: event[name] for name in ("StackId", "RequestId", "LogicalResourceId")}
              old_id = event.get("PhysicalResourceId", "deploy-check")
              try:
                  stream_arn = check_with_retries(event, context)
                  answer |= {"Status": "SUCCESS", "Reason": "", "PhysicalResourceId": stream_arn or old_id}
              except Refusal as refusal:
                  # CloudFormation takes at most 4,096 bytes.
                  reason = str(refusal).encode("ascii", "replace").decode()[:1_000]
                  answer |= {"Status": "FAILED", "Reason": reason, "PhysicalResourceId": old_id}
              # The URL is signed for an empty content type. If this raises, Lambda runs the handler again.
              request = urllib.request.Request(
                  event["ResponseURL"], json.dumps(answer).encode(), {"Content-Type": ""}, method="PUT"
              )
              urllib.request.urlopen(request, timeout=15).close()
        # END generated deploy check

  DeployCheckRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement:
          - {Effect: Allow, Action: "sts:AssumeRole", Principal: {Service: lambda.amazonaws.com}}
      Policies:
        - PolicyName: DeployCheck
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: ["cloudformation:DescribeStacks", "cloudformation:DescribeStackResource"]
                Resource: !Ref AWS::StackId
              # By its name, as a reference would be circular.
              - Effect: Allow
                Action: lambda:GetFunctionConfiguration
                Resource: !Sub arn:${AWS::Partition}:lambda:${AWS::Region}:${AWS::AccountId}:function:*PlatformVerify*
              - Effect: Allow
                Action: lambda:InvokeFunction
                Resource: !GetAtt DeployCanary.Arn
              - Effect: Allow
                Action: ["logs:CreateLogStream", "logs:PutLogEvents"]
                Resource: !GetAtt DeployCanaryLogs.Arn

  # The canary's rights, and so the one policy that cannot wait for the check.
  PrepareTable:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action:
              - dynamodb:BatchGetItem
              - dynamodb:DescribeContinuousBackups
              - dynamodb:DescribeTable
              - dynamodb:DescribeTimeToLive
              - dynamodb:Scan
              - dynamodb:UpdateContinuousBackups
              - dynamodb:UpdateTable
              - dynamodb:UpdateTimeToLive
            Resource: !Sub
              - arn:${AWS::Partition}:dynamodb:${AWS::Region}:${AWS::AccountId}:table/${Name}
              - Name: !If [MakeTable, !Ref Table, !Ref RestoredTableName]
          # It makes the first RSA key, and publishes it in the key ring.
          - Effect: Allow
            Action: secretsmanager:PutSecretValue
            Resource: !Ref RsaSecret
          - Effect: Allow
            Action: dynamodb:UpdateItem
            Resource: !Sub
              - arn:${AWS::Partition}:dynamodb:${AWS::Region}:${AWS::AccountId}:table/${Name}
              - Name: !If [MakeTable, !Ref Table, !Ref RestoredTableName]
            Condition:
              ForAllValues:StringEquals: {"dynamodb:LeadingKeys": [SIGNINGKEYS]}

  # The API

  Api:
    Type: AWS::Serverless::HttpApi
    Properties:
      # The functions check keys and tokens themselves. No route uses this authorizer: it is declared so that
      # `sam deploy --guided` does not ask, for each route, whether it may go without one.
      Auth: {EnableIamAuthorizer: true}
      # No path, query or header is logged: a caller may have put a secret in one.
      AccessLogSettings:
        DestinationArn: !GetAtt AccessLogs.Arn
        Format: >-
          {"request_id":"$context.requestId","time":"$context.requestTime","route":"$context.routeKey",
          "status":"$context.status","latency_ms":"$context.responseLatency","source":"$context.identity.sourceIp",
          "gateway_error":"$context.error.responseType","integration_error":"$context.integrationErrorMessage"}
      DefaultRouteSettings: {ThrottlingRateLimit: !Ref RouteRateLimit, ThrottlingBurstLimit: !Ref BurstLimit}
      RouteSettings:
        # BEGIN generated throttles
        POST /v1/platform/request-otp: {ThrottlingRateLimit: 5, ThrottlingBurstLimit: 20}
        POST /v1/platform/verify-otp: {ThrottlingRateLimit: 10, ThrottlingBurstLimit: 20}
        POST /v1/platform/verify: {ThrottlingRateLimit: !Ref GateRateLimit, ThrottlingBurstLimit: !Ref BurstLimit}
        POST /v1/platform/lookup: {ThrottlingRateLimit: !Ref GateRateLimit, ThrottlingBurstLimit: !Ref BurstLimit}
        ANY /v1/forward-auth/{platform_id}: {ThrottlingRateLimit: !Ref GateRateLimit, ThrottlingBurstLimit: !Ref BurstLimit}
        POST /oauth/{platform_id}/token: {ThrottlingRateLimit: !Ref GateRateLimit, ThrottlingBurstLimit: !Ref BurstLimit}
        POST /oauth/{platform_id}/introspect: {ThrottlingRateLimit: !Ref GateRateLimit, ThrottlingBurstLimit: !Ref BurstLimit}
        POST /v1/platform/change-contact: {ThrottlingRateLimit: 5, ThrottlingBurstLimit: 20}
        # END generated throttles

  Domain:
    Type: AWS::ApiGatewayV2::DomainName
    Condition: HasDomain
    # The linter tries the empty default, which the rule above keeps out.
    Metadata: {cfn-lint: {config: {ignore_checks: [W1030]}}}
    Properties:
      DomainName: !Ref DomainName
      DomainNameConfigurations:
        - {CertificateArn: !Ref CertificateArn, EndpointType: REGIONAL, SecurityPolicy: TLS_1_2}

  DomainMapping:
    Type: AWS::ApiGatewayV2::ApiMapping
    Condition: HasDomain
    Properties: {ApiId: !Ref Api, DomainName: !Ref Domain, Stage: !Ref Api.Stage}

  DomainRecord:
    Type: AWS::Route53::RecordSet
    Condition: HasZone
    Properties:
      HostedZoneId: !Ref HostedZoneId
      Name: !Ref DomainName
      Type: A
      AliasTarget: {DNSName: !GetAtt Domain.RegionalDomainName, HostedZoneId: !GetAtt Domain.RegionalHostedZoneId}

  # Functions. SAM gives each its own role, with the right to write logs and the policies that it lists.

  # `cargo generate-routes` writes them from routes.rs and workers.rs in shared/src/api.

  # BEGIN generated functions
  PlatformRequestOtp:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-request-otp}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref CheckRows, !Ref SendMail]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/request-otp}}

  PlatformVerifyOtp:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-verify-otp}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref DeleteRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/verify-otp}}

  PlatformVerify:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-verify}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateCounters]
      CodeUri: functions/doors
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/verify}}

  PlatformLookup:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-lookup}}
    Properties:
      Policies: [!Ref ReadRows]
      CodeUri: functions/doors
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/lookup}}

  PlatformAttest:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-attest}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref CheckRows, !Ref DeleteRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/attest}}

  PlatformAttestations:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-attestations}}
    Properties:
      Policies: [!Ref ReadRows, !Ref QueryRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/attestations}}

  PlatformRevoke:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-revoke}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref DeleteRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/revoke}}

  PlatformRotateKey:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-rotate-key}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref DeleteRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/rotate-key}}

  AgentChallenge:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: agent-challenge}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/agent/challenge}}

  AgentSolve:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: agent-solve}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref CheckRows, !Ref UpdateKeyRing, !Ref ReadSigningSecret]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/agent/solve}}

  AgentVerifyToken:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: agent-verify-token}}
    Properties:
      Policies: [!Ref ReadRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/agent/verify-token}}

  AgentHeartbeat:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: agent-heartbeat}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/agent/heartbeat}}

  AgentScopeToken:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: agent-scope-token}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateKeyRing, !Ref ReadSigningSecret]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/agent/scope-token}}

  AgentRevokeTokens:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: agent-revoke-tokens}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref DeleteRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/agent/revoke-tokens}}

  AgentTelegramConnect:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: agent-telegram-connect}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/agent/telegram-connect}}

  AgentTelegramVerify:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: agent-telegram-verify}}
    Properties:
      Policies: [!Ref ReadRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/agent/telegram-verify}}

  TelegramWebhook:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: telegram-webhook}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref CheckRows, !Ref DeleteRows, !Ref ReadWebhookSecret]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/telegram/webhook}}

  SiteJwks:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: site-jwks}}
    Properties:
      Policies: [!Ref ReadRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /.well-known/jwks.json}}
        Head: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: /.well-known/jwks.json}}

  SiteHealth:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: site-health}}
    Properties:
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /health}}
        Head: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: /health}}

  SiteOpenapi:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: site-openapi}}
    Properties:
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /openapi.json}}
        Head: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: /openapi.json}}

  SiteSkill:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: site-skill}}
    Properties:
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /skill.md}}
        Head: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: /skill.md}}

  PlatformMe:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-me}}
    Properties:
      Policies: [!Ref ReadRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/me}}

  PlatformConfigure:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-configure}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref DeleteRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/configure}}

  PlatformCreateKey:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-create-key}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref DeleteRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/create-key}}

  PlatformDeleteKey:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-delete-key}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref DeleteRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/delete-key}}

  PlatformForwardAuth:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-forward-auth}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateCounters]
      CodeUri: functions/doors
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: ANY, Path: "/v1/forward-auth/{platform_id}"}}

  OauthMetadata:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: oauth-metadata}}
    Properties:
      Policies: [!Ref ReadRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/.well-known/oauth-authorization-server/oauth/{platform_id}"}}
        Head: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: "/.well-known/oauth-authorization-server/oauth/{platform_id}"}}
        Route2: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/oauth/{platform_id}/.well-known/oauth-authorization-server"}}
        Head2: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: "/oauth/{platform_id}/.well-known/oauth-authorization-server"}}
        Route3: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/oauth/{platform_id}/.well-known/openid-configuration"}}
        Head3: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: "/oauth/{platform_id}/.well-known/openid-configuration"}}

  OauthAuthorize:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: oauth-authorize}}
    Properties:
      Policies: [!Ref ReadRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/oauth/{platform_id}/authorize"}}
        Head: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: "/oauth/{platform_id}/authorize"}}

  OauthToken:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: oauth-token}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref UpdateKeyRing, !Ref ReadSigningSecret, !Ref ReadRsaSecret]
      CodeUri: functions/doors
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: "/oauth/{platform_id}/token"}}

  OauthIntrospect:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: oauth-introspect}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateCounters]
      CodeUri: functions/doors
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: "/oauth/{platform_id}/introspect"}}

  AgentJwks:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: agent-jwks}}
    Properties:
      Policies: [!Ref ReadRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/agents/{passport_id}/jwks.json"}}
        Head: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: "/agents/{passport_id}/jwks.json"}}

  AgentRotateKey:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: agent-rotate-key}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref CheckRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/agent/rotate-key}}

  AgentGuardian:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: agent-guardian}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref DeleteRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/agent/guardian}}

  AgentFlags:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: agent-flags}}
    Properties:
      Policies: [!Ref ReadRows, !Ref QueryRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/agent/flags}}

  AgentAppeal:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: agent-appeal}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref DeleteRows, !Ref SendMail]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/agent/appeal}}

  PlatformFlags:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-flags}}
    Properties:
      Policies: [!Ref ReadRows, !Ref QueryRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/flags}}

  PlatformAppeals:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-appeals}}
    Properties:
      Policies: [!Ref ReadRows, !Ref QueryRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/appeals}}

  PlatformAnswerAppeal:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-answer-appeal}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref CheckRows, !Ref DeleteRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/answer-appeal}}

  PlatformBlock:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-block}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref DeleteRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/block}}

  PlatformBlocks:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-blocks}}
    Properties:
      Policies: [!Ref ReadRows, !Ref QueryRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/blocks}}

  PlatformDirectory:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-directory}}
    Properties:
      Policies: [!Ref ReadRows, !Ref QueryRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/directory}}

  PlatformChangeContact:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-change-contact}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref CheckRows, !Ref SendMail]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/change-contact}}

  PlatformConfirmContact:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-confirm-contact}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref DeleteRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/confirm-contact}}

  SitePages:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: site-pages}}
    Properties:
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /}}
        Head: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: /}}
        Route2: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /dashboard}}
        Head2: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: /dashboard}}
        Route3: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /reference}}
        Head3: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: /reference}}

  SiteAssets:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: site-assets}}
    Properties:
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/assets/moltid/{file+}"}}
        Head: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: "/assets/moltid/{file+}"}}
        Route2: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: "/assets/pages/{file+}"}}
        Head2: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: "/assets/pages/{file+}"}}

  SiteRsaJwks:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: site-rsa-jwks}}
    Properties:
      Policies: [!Ref ReadRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: GET, Path: /.well-known/rsa-jwks.json}}
        Head: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: HEAD, Path: /.well-known/rsa-jwks.json}}

  PlatformActivity:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-activity}}
    Properties:
      Policies: [!Ref ReadRows, !Ref QueryRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/activity}}

  PlatformVisitors:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-visitors}}
    Properties:
      Policies: [!Ref ReadRows, !Ref QueryRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/visitors}}

  PlatformPreview:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-preview}}
    Properties:
      Policies: [!Ref ReadRows, !Ref QueryRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/preview}}

  OwnerProve:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: owner-prove}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref CheckRows, !Ref DeleteRows, !Ref SendMail]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/owner/prove}}

  OwnerJoinCode:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: owner-join-code}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref DeleteRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/owner/join-code}}

  AgentJoin:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: agent-join}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref DeleteRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/agent/join}}

  OwnerAgents:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: owner-agents}}
    Properties:
      Policies: [!Ref ReadRows, !Ref QueryLists]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/owner/agents}}

  OwnerUpdate:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: owner-update}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref CheckRows, !Ref DeleteRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/owner/update}}

  PlatformEvents:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-events}}
    Properties:
      Policies: [!Ref ReadRows, !Ref QueryRows]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/events}}

  PlatformWebhook:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: platform-webhook}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateRows, !Ref DeleteRows, !Ref ReadDeliverySecret]
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: POST, Path: /v1/platform/webhook}}

  # END generated functions

  # BEGIN generated workers
  DeployCanary:
    Type: AWS::Serverless::Function
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: deploy-canary}}
    Properties:
      Policies: [!Ref PrepareTable]
      Timeout: 60
      LoggingConfig: {LogGroup: !Ref DeployCanaryLogs}
      AutoPublishAlias: live

  DeployCanaryLogs:
    Type: AWS::Logs::LogGroup
    Properties: {RetentionInDays: !Ref LogRetentionDays}

  WorkerActivity:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: worker-activity}}
    Properties:
      Policies: [!Ref ReadRows, !Ref QueryRows, !Ref UpdateRows, !Ref DeleteRows]
      Timeout: 60
      LoggingConfig: {LogGroup: !Ref WorkerActivityLogs}
      Events:
        Trigger: {Type: CloudWatchLogs, Properties: {LogGroupName: !Ref FunctionLogs, FilterPattern: "{ $.platform = \"*\" }"}}

  WorkerActivityLogs:
    Type: AWS::Logs::LogGroup
    Properties: {RetentionInDays: !Ref LogRetentionDays}

  WorkerProofCheck:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: worker-proof-check}}
    Properties:
      Policies: [!Ref ReadRows, !Ref QueryLists, !Ref UpdateRows, !Ref DeleteRows, !Ref SendMail]
      Timeout: 60
      LoggingConfig: {LogGroup: !Ref WorkerProofCheckLogs}
      Events:
        Trigger: {Type: Schedule, Properties: {Schedule: rate(15 minutes)}}

  WorkerProofCheckLogs:
    Type: AWS::Logs::LogGroup
    Properties: {RetentionInDays: !Ref LogRetentionDays}

  WorkerEvents:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: worker-events}}
    Properties:
      Policies: [!Ref ReadRows, !Ref QueryRows, !Ref QueryLists, !Ref UpdateRows, !Ref CheckRows, !Ref DeleteRows, !Ref QueueDeliveries, !Ref SendMail]
      Timeout: 60
      LoggingConfig: {LogGroup: !Ref WorkerEventsLogs}

  WorkerEventsTrigger:
    Type: AWS::Lambda::EventSourceMapping
    DependsOn: WorkerEventsTriggerRights
    Properties:
      FunctionName: !Ref WorkerEvents
      EventSourceArn: !Ref DeployCheck
      StartingPosition: TRIM_HORIZON
      FilterCriteria: {Filters: [{Pattern: "{\"eventName\": [\"INSERT\"], \"dynamodb\": {\"Keys\": {\"pk\": {\"S\": [{\"prefix\": \"OUTBOX#\"}]}}}}"}]}
      BatchSize: 25
      ParallelizationFactor: 2
      FunctionResponseTypes: [ReportBatchItemFailures]
      BisectBatchOnFunctionError: true
      MaximumRetryAttempts: 3
      MaximumRecordAgeInSeconds: 3600
      DestinationConfig: {OnFailure: {Destination: !GetAtt WorkerEventsDeadLetters.Arn}}

  WorkerEventsTriggerRights:
    Type: AWS::IAM::Policy
    Properties:
      PolicyName: Trigger
      Roles: [!Ref WorkerEventsRole]
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: ["dynamodb:DescribeStream", "dynamodb:GetRecords", "dynamodb:GetShardIterator"]
            Resource: !Ref DeployCheck
          # IAM cannot narrow this one. It gives only names.
          - {Effect: Allow, Action: "dynamodb:ListStreams", Resource: "*"}
          - {Effect: Allow, Action: "sqs:SendMessage", Resource: !GetAtt WorkerEventsDeadLetters.Arn}

  WorkerEventsDeadLetters:
    Type: AWS::SQS::Queue
    Properties: {MessageRetentionPeriod: 1209600}

  WorkerEventsLogs:
    Type: AWS::Logs::LogGroup
    Properties: {RetentionInDays: !Ref LogRetentionDays}

  WorkerLateEvents:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: worker-late-events}}
    Properties:
      Policies: [!Ref ReadRows, !Ref QueryRows, !Ref QueryLists, !Ref UpdateRows, !Ref CheckRows, !Ref DeleteRows, !Ref QueueDeliveries, !Ref SendMail]
      Timeout: 60
      LoggingConfig: {LogGroup: !Ref WorkerLateEventsLogs}
      Events:
        Trigger: {Type: Schedule, Properties: {Schedule: rate(5 minutes)}}

  WorkerLateEventsLogs:
    Type: AWS::Logs::LogGroup
    Properties: {RetentionInDays: !Ref LogRetentionDays}

  WorkerWebhooks:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: worker-webhooks}}
    Properties:
      Policies: [!Ref ReadRows, !Ref UpdateDeliveryState, !Ref DelayDeliveries, !Ref ReadDeliverySecret, !Ref SendMail]
      Timeout: 60
      LoggingConfig: {LogGroup: !Ref WorkerWebhooksLogs}

  WorkerWebhooksTrigger:
    Type: AWS::Lambda::EventSourceMapping
    DependsOn: WorkerWebhooksTriggerRights
    Properties:
      FunctionName: !Ref WorkerWebhooks
      EventSourceArn: !GetAtt WorkerWebhooksQueue.Arn
      BatchSize: 10
      ScalingConfig: {MaximumConcurrency: !Ref WebhookConcurrency}
      FunctionResponseTypes: [ReportBatchItemFailures]

  WorkerWebhooksTriggerRights:
    Type: AWS::IAM::Policy
    Properties:
      PolicyName: Trigger
      Roles: [!Ref WorkerWebhooksRole]
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: ["sqs:DeleteMessage", "sqs:GetQueueAttributes", "sqs:ReceiveMessage"]
            Resource: !GetAtt WorkerWebhooksQueue.Arn
          # SAM lets a function write to any log, and a line in the doors' log would count as a visit.
          - {Effect: Deny, Action: "logs:*", NotResource: !GetAtt WorkerWebhooksLogs.Arn}

  WorkerWebhooksQueue:
    Type: AWS::SQS::Queue
    Properties:
      VisibilityTimeout: 360
      MessageRetentionPeriod: 604800
      RedrivePolicy: {deadLetterTargetArn: !GetAtt WorkerWebhooksDeadLetters.Arn, maxReceiveCount: 50}

  WorkerWebhooksDeadLetters:
    Type: AWS::SQS::Queue
    Properties: {MessageRetentionPeriod: 1209600}

  WorkerWebhooksLogs:
    Type: AWS::Logs::LogGroup
    Properties: {RetentionInDays: !Ref LogRetentionDays}

  # END generated workers

  SiteNotFound:
    Type: AWS::Serverless::Function
    DependsOn: DeployCheck
    Metadata: {BuildMethod: rust-cargolambda, BuildProperties: {Binary: site-not-found}}
    Properties:
      Events:
        Route: {Type: HttpApi, Properties: {ApiId: !Ref Api, Method: ANY, Path: $default}}

  # Rights, one action each. IAM sees a transaction as its parts.

  ReadRows:
    Type: AWS::IAM::ManagedPolicy
    DependsOn: DeployCheck
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: dynamodb:BatchGetItem
            Resource: !Sub
              - arn:${AWS::Partition}:dynamodb:${AWS::Region}:${AWS::AccountId}:table/${Name}
              - Name: !If [MakeTable, !Ref Table, !Ref RestoredTableName]

  QueryRows:
    Type: AWS::IAM::ManagedPolicy
    DependsOn: DeployCheck
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: dynamodb:Query
            Resource: !Sub
              - arn:${AWS::Partition}:dynamodb:${AWS::Region}:${AWS::AccountId}:table/${Name}
              - Name: !If [MakeTable, !Ref Table, !Ref RestoredTableName]

  QueryLists:
    Type: AWS::IAM::ManagedPolicy
    DependsOn: DeployCheck
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: dynamodb:Query
            Resource: !Sub
              - arn:${AWS::Partition}:dynamodb:${AWS::Region}:${AWS::AccountId}:table/${Name}/index/lists
              - Name: !If [MakeTable, !Ref Table, !Ref RestoredTableName]

  # Whoever can write the key ring can make tokens, so UpdateRows and DeleteRows leave its partition out.
  UpdateRows:
    Type: AWS::IAM::ManagedPolicy
    DependsOn: DeployCheck
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: dynamodb:UpdateItem
            Resource: !Sub
              - arn:${AWS::Partition}:dynamodb:${AWS::Region}:${AWS::AccountId}:table/${Name}
              - Name: !If [MakeTable, !Ref Table, !Ref RestoredTableName]
            Condition:
              ForAllValues:StringNotEquals: {"dynamodb:LeadingKeys": [SIGNINGKEYS]}

  # A signer publishes a key that the ring lacks. It writes that row alone, so one statement covers the whole request.
  UpdateKeyRing:
    Type: AWS::IAM::ManagedPolicy
    DependsOn: DeployCheck
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: dynamodb:UpdateItem
            Resource: !Sub
              - arn:${AWS::Partition}:dynamodb:${AWS::Region}:${AWS::AccountId}:table/${Name}
              - Name: !If [MakeTable, !Ref Table, !Ref RestoredTableName]
            Condition:
              ForAllValues:StringEquals: {"dynamodb:LeadingKeys": [SIGNINGKEYS]}

  # All that a door may write, apart from the token route.
  UpdateCounters:
    Type: AWS::IAM::ManagedPolicy
    DependsOn: DeployCheck
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: dynamodb:UpdateItem
            Resource: !Sub
              - arn:${AWS::Partition}:dynamodb:${AWS::Region}:${AWS::AccountId}:table/${Name}
              - Name: !If [MakeTable, !Ref Table, !Ref RestoredTableName]
            Condition:
              ForAllValues:StringLike: {"dynamodb:LeadingKeys": ["COUNTER#*"]}

  # All that the function which connects to callers' URLs may write.
  UpdateDeliveryState:
    Type: AWS::IAM::ManagedPolicy
    DependsOn: DeployCheck
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: dynamodb:UpdateItem
            Resource: !Sub
              - arn:${AWS::Partition}:dynamodb:${AWS::Region}:${AWS::AccountId}:table/${Name}
              - Name: !If [MakeTable, !Ref Table, !Ref RestoredTableName]
            Condition:
              ForAllValues:StringLike: {"dynamodb:LeadingKeys": ["DELIVERY#*"]}

  CheckRows:
    Type: AWS::IAM::ManagedPolicy
    DependsOn: DeployCheck
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: dynamodb:ConditionCheckItem
            Resource: !Sub
              - arn:${AWS::Partition}:dynamodb:${AWS::Region}:${AWS::AccountId}:table/${Name}
              - Name: !If [MakeTable, !Ref Table, !Ref RestoredTableName]

  DeleteRows:
    Type: AWS::IAM::ManagedPolicy
    DependsOn: DeployCheck
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: dynamodb:DeleteItem
            Resource: !Sub
              - arn:${AWS::Partition}:dynamodb:${AWS::Region}:${AWS::AccountId}:table/${Name}
              - Name: !If [MakeTable, !Ref Table, !Ref RestoredTableName]
            Condition:
              ForAllValues:StringNotEquals: {"dynamodb:LeadingKeys": [SIGNINGKEYS]}

  ReadSigningSecret:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: secretsmanager:GetSecretValue
            Resource: !Ref SigningSecret

  ReadRsaSecret:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: secretsmanager:GetSecretValue
            Resource: !Ref RsaSecret

  ReadWebhookSecret:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: secretsmanager:GetSecretValue
            Resource: !Ref WebhookSecret

  ReadDeliverySecret:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: secretsmanager:GetSecretValue
            Resource: !Ref DeliverySecret

  QueueDeliveries:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: sqs:SendMessage
            Resource: !GetAtt WorkerWebhooksQueue.Arn

  DelayDeliveries:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: sqs:ChangeMessageVisibility
            Resource: !GetAtt WorkerWebhooksQueue.Arn

  SendMail:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: ses:SendEmail
            Resource:
              - !Sub arn:${AWS::Partition}:ses:${AWS::Region}:${AWS::AccountId}:identity/*
              - !Sub arn:${AWS::Partition}:ses:${AWS::Region}:${AWS::AccountId}:configuration-set/*
            Condition:
              StringEquals: {"ses:FromAddress": !Ref MailFrom}

  # Logs, alarms and the dashboard

  FunctionLogs:
    Type: AWS::Logs::LogGroup
    DeletionPolicy: Delete
    UpdateReplacePolicy: Delete
    Properties: {RetentionInDays: !Ref LogRetentionDays}

  # These two make metrics of the fields that functions/src/log.rs writes.
  GateDecisionsFilter:
    Type: AWS::Logs::MetricFilter
    Properties:
      LogGroupName: !Ref FunctionLogs
      FilterPattern: "{ $.GateDecisions = 1 }"
      MetricTransformations:
        - MetricNamespace: MoltID
          MetricName: GateDecisions
          MetricValue: "1"
          Unit: Count
          Dimensions: [{Key: Stack, Value: $.Stack}, {Key: Decision, Value: $.Decision}]

  MailFailuresFilter:
    Type: AWS::Logs::MetricFilter
    Properties:
      LogGroupName: !Ref FunctionLogs
      FilterPattern: "{ $.MailFailures = 1 }"
      MetricTransformations:
        - MetricNamespace: MoltID
          MetricName: MailFailures
          MetricValue: "1"
          Unit: Count
          Dimensions: [{Key: Stack, Value: $.Stack}]

  # These two count the lines of functions/src/service/events/backlog.rs.
  EventsLeftByStreamFilter:
    Type: AWS::Logs::MetricFilter
    Properties:
      LogGroupName: !Ref WorkerLateEventsLogs
      FilterPattern: '{ $.left_by_stream = "*" }'
      MetricTransformations:
        - MetricNamespace: !Sub MoltID/${AWS::StackName}
          MetricName: EventsLeftByStream
          MetricValue: "1"

  LateEventFailuresFilter:
    Type: AWS::Logs::MetricFilter
    Properties:
      LogGroupName: !Ref WorkerLateEventsLogs
      FilterPattern: '{ $.event_failed = "*" }'
      MetricTransformations:
        - MetricNamespace: !Sub MoltID/${AWS::StackName}
          MetricName: LateEventFailures
          MetricValue: "1"

  # The API's stage must change last. It keeps the throttle of a route that a rollback removes, and then refuses to be
  # rolled back itself. SAM gives the stage no DependsOn, but the stage waits for this group, so the list is here.
  AccessLogs:
    Type: AWS::Logs::LogGroup
    # The linter in `sam validate` takes the API and its stage for one resource, and so sees a cycle.
    Metadata: {cfn-lint: {config: {ignore_checks: [E3004]}}}
    DependsOn:
      - ApiThrottleAlarm
      - BounceRateAlarm
      - ComplaintRateAlarm
      - Dashboard
      - EventsLeftByStreamFilter
      - FunctionThrottleAlarm
      - GateDecisionsFilter
      - LateEventFailuresFilter
      - MailAlarm
      - MailFailuresFilter
      - ReadThrottleAlarm
      - ServerErrorAlarm
      - SiteNotFoundRoutePermission
      - WriteThrottleAlarm
      # BEGIN generated before the stage
      - PlatformRequestOtpRoutePermission
      - PlatformVerifyOtpRoutePermission
      - PlatformVerifyRoutePermission
      - PlatformLookupRoutePermission
      - PlatformAttestRoutePermission
      - PlatformAttestationsRoutePermission
      - PlatformRevokeRoutePermission
      - PlatformRotateKeyRoutePermission
      - AgentChallengeRoutePermission
      - AgentSolveRoutePermission
      - AgentVerifyTokenRoutePermission
      - AgentHeartbeatRoutePermission
      - AgentScopeTokenRoutePermission
      - AgentRevokeTokensRoutePermission
      - AgentTelegramConnectRoutePermission
      - AgentTelegramVerifyRoutePermission
      - TelegramWebhookRoutePermission
      - SiteJwksRoutePermission
      - SiteJwksHeadPermission
      - SiteHealthRoutePermission
      - SiteHealthHeadPermission
      - SiteOpenapiRoutePermission
      - SiteOpenapiHeadPermission
      - SiteSkillRoutePermission
      - SiteSkillHeadPermission
      - PlatformMeRoutePermission
      - PlatformConfigureRoutePermission
      - PlatformCreateKeyRoutePermission
      - PlatformDeleteKeyRoutePermission
      - PlatformForwardAuthRoutePermission
      - OauthMetadataRoutePermission
      - OauthMetadataHeadPermission
      - OauthMetadataRoute2Permission
      - OauthMetadataHead2Permission
      - OauthMetadataRoute3Permission
      - OauthMetadataHead3Permission
      - OauthAuthorizeRoutePermission
      - OauthAuthorizeHeadPermission
      - OauthTokenRoutePermission
      - OauthIntrospectRoutePermission
      - AgentJwksRoutePermission
      - AgentJwksHeadPermission
      - AgentRotateKeyRoutePermission
      - AgentGuardianRoutePermission
      - AgentFlagsRoutePermission
      - AgentAppealRoutePermission
      - PlatformFlagsRoutePermission
      - PlatformAppealsRoutePermission
      - PlatformAnswerAppealRoutePermission
      - PlatformBlockRoutePermission
      - PlatformBlocksRoutePermission
      - PlatformDirectoryRoutePermission
      - PlatformChangeContactRoutePermission
      - PlatformConfirmContactRoutePermission
      - SitePagesRoutePermission
      - SitePagesHeadPermission
      - SitePagesRoute2Permission
      - SitePagesHead2Permission
      - SitePagesRoute3Permission
      - SitePagesHead3Permission
      - SiteAssetsRoutePermission
      - SiteAssetsHeadPermission
      - SiteAssetsRoute2Permission
      - SiteAssetsHead2Permission
      - SiteRsaJwksRoutePermission
      - SiteRsaJwksHeadPermission
      - PlatformActivityRoutePermission
      - PlatformVisitorsRoutePermission
      - PlatformPreviewRoutePermission
      - OwnerProveRoutePermission
      - OwnerJoinCodeRoutePermission
      - AgentJoinRoutePermission
      - OwnerAgentsRoutePermission
      - OwnerUpdateRoutePermission
      - PlatformEventsRoutePermission
      - PlatformWebhookRoutePermission
      - GateThrottleAlarm
      - GateLatencyAlarm
      - LookupThrottleAlarm
      - LookupLatencyAlarm
      - ForwardAuthThrottleAlarm
      - ForwardAuthLatencyAlarm
      - OAuthTokenThrottleAlarm
      - OAuthTokenLatencyAlarm
      - OAuthIntrospectThrottleAlarm
      - OAuthIntrospectLatencyAlarm
      - StreamDelayAlarm
      - StreamMissedAlarm
      - StreamDeadLettersAlarm
      - LateEventsErrorAlarm
      - StuckEventAlarm
      - WebhookDeadLettersAlarm
      - WebhookBacklogAlarm
      - WebhookInFlightAlarm
      - DeployCanaryAliaslive
      - WorkerActivityTrigger
      - WorkerProofCheckTriggerPermission
      - WorkerEventsTrigger
      - WorkerLateEventsTriggerPermission
      - WorkerWebhooksTrigger
      # END generated before the stage
    DeletionPolicy: Delete
    UpdateReplacePolicy: Delete
    Properties:
      # Under any other prefix, each group takes room in a policy of the account's that has a small limit.
      LogGroupName: !Sub /aws/vendedlogs/${AWS::StackName}/access
      RetentionInDays: !Ref LogRetentionDays

  # An HTTP API has no metric of its own for 429.
  TooManyRequests:
    Type: AWS::Logs::MetricFilter
    Properties:
      LogGroupName: !Ref AccessLogs
      FilterPattern: '{ $.status = "429" }'
      MetricTransformations:
        - MetricNamespace: !Sub MoltID/${AWS::StackName}
          MetricName: TooManyRequests
          MetricValue: "1"

  Alarms:
    Type: AWS::SNS::Topic

  AlarmSubscription:
    Type: AWS::SNS::Subscription
    Condition: HasAlarmEmail
    Properties: {TopicArn: !Ref Alarms, Protocol: email, Endpoint: !Ref AlarmEmail}

  ServerErrorAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The API is answering 5xx. The functions' log gives each cause, or else the access log's integration_error.
      Namespace: AWS/ApiGateway
      MetricName: 5xx
      Dimensions: [{Name: ApiId, Value: !Ref Api}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 5
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  ApiThrottleAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Callers are getting 429, from a route's throttle or a mail limit.
      Namespace: !Sub MoltID/${AWS::StackName}
      MetricName: TooManyRequests
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 50
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  # With no dimension, the metric covers every function in the account's region. They all share one concurrency quota.
  FunctionThrottleAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Lambda is throttling a function in this region. The access log's integration_error shows if it is one of this stack's.
      Namespace: AWS/Lambda
      MetricName: Throttles
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  ReadThrottleAlarm:
    Type: AWS::CloudWatch::Alarm
    DependsOn: DeployCheck
    Properties:
      AlarmDescription: DynamoDB is throttling reads.
      Namespace: AWS/DynamoDB
      MetricName: ReadThrottleEvents
      Dimensions: [{Name: TableName, Value: !If [MakeTable, !Ref Table, !Ref RestoredTableName]}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 5
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  WriteThrottleAlarm:
    Type: AWS::CloudWatch::Alarm
    DependsOn: DeployCheck
    Properties:
      AlarmDescription: DynamoDB is throttling writes.
      Namespace: AWS/DynamoDB
      MetricName: WriteThrottleEvents
      Dimensions: [{Name: TableName, Value: !If [MakeTable, !Ref Table, !Ref RestoredTableName]}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 5
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  # BEGIN generated door alarms
  GateThrottleAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Lambda is throttling platform-verify. Raise the account's concurrency quota.
      Namespace: AWS/Lambda
      MetricName: Throttles
      Dimensions: [{Name: FunctionName, Value: !Ref PlatformVerify}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  GateLatencyAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: One call in a hundred to platform-verify has taken over 250 ms, for 15 minutes.
      Namespace: AWS/Lambda
      MetricName: Duration
      Dimensions: [{Name: FunctionName, Value: !Ref PlatformVerify}]
      ExtendedStatistic: p99
      Period: 300
      EvaluationPeriods: 3
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 250
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  LookupThrottleAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Lambda is throttling platform-lookup. Raise the account's concurrency quota.
      Namespace: AWS/Lambda
      MetricName: Throttles
      Dimensions: [{Name: FunctionName, Value: !Ref PlatformLookup}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  LookupLatencyAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: One call in a hundred to platform-lookup has taken over 250 ms, for 15 minutes.
      Namespace: AWS/Lambda
      MetricName: Duration
      Dimensions: [{Name: FunctionName, Value: !Ref PlatformLookup}]
      ExtendedStatistic: p99
      Period: 300
      EvaluationPeriods: 3
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 250
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  ForwardAuthThrottleAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Lambda is throttling platform-forward-auth. Raise the account's concurrency quota.
      Namespace: AWS/Lambda
      MetricName: Throttles
      Dimensions: [{Name: FunctionName, Value: !Ref PlatformForwardAuth}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  ForwardAuthLatencyAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: One call in a hundred to platform-forward-auth has taken over 250 ms, for 15 minutes.
      Namespace: AWS/Lambda
      MetricName: Duration
      Dimensions: [{Name: FunctionName, Value: !Ref PlatformForwardAuth}]
      ExtendedStatistic: p99
      Period: 300
      EvaluationPeriods: 3
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 250
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  OAuthTokenThrottleAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Lambda is throttling oauth-token. Raise the account's concurrency quota.
      Namespace: AWS/Lambda
      MetricName: Throttles
      Dimensions: [{Name: FunctionName, Value: !Ref OauthToken}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  OAuthTokenLatencyAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: One call in a hundred to oauth-token has taken over 250 ms, for 15 minutes.
      Namespace: AWS/Lambda
      MetricName: Duration
      Dimensions: [{Name: FunctionName, Value: !Ref OauthToken}]
      ExtendedStatistic: p99
      Period: 300
      EvaluationPeriods: 3
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 250
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  OAuthIntrospectThrottleAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Lambda is throttling oauth-introspect. Raise the account's concurrency quota.
      Namespace: AWS/Lambda
      MetricName: Throttles
      Dimensions: [{Name: FunctionName, Value: !Ref OauthIntrospect}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  OAuthIntrospectLatencyAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: One call in a hundred to oauth-introspect has taken over 250 ms, for 15 minutes.
      Namespace: AWS/Lambda
      MetricName: Duration
      Dimensions: [{Name: FunctionName, Value: !Ref OauthIntrospect}]
      ExtendedStatistic: p99
      Period: 300
      EvaluationPeriods: 3
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 250
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  # END generated door alarms

  # BEGIN generated event alarms
  StreamDelayAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The table's stream has been over 5 minutes behind, for 10 minutes. Events are late.
      Namespace: AWS/Lambda
      Dimensions: [{Name: FunctionName, Value: !Ref WorkerEvents}]
      MetricName: IteratorAge
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 2
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 300000
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  StreamMissedAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The scheduled worker is sending events that the stream did not. The stream may be off.
      Namespace: !Sub MoltID/${AWS::StackName}
      MetricName: EventsLeftByStream
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  StreamDeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The stream has given up on some records. Run `moltid admin events list`.
      Namespace: AWS/SQS
      Dimensions: [{Name: QueueName, Value: !GetAtt WorkerEventsDeadLetters.QueueName}]
      MetricName: ApproximateNumberOfMessagesVisible
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  LateEventsErrorAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: worker-late-events has failed for 15 minutes, so held and missed events are not sent.
      Namespace: AWS/Lambda
      Dimensions: [{Name: FunctionName, Value: !Ref WorkerLateEvents}]
      MetricName: Errors
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 3
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  StuckEventAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: worker-late-events has failed to send some event for 15 minutes. Run `moltid admin events list`.
      Namespace: !Sub MoltID/${AWS::StackName}
      MetricName: LateEventFailures
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 3
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  WebhookDeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: worker-webhooks could not handle some deliveries. Fix the cause, and then redrive them.
      Namespace: AWS/SQS
      Dimensions: [{Name: QueueName, Value: !GetAtt WorkerWebhooksDeadLetters.QueueName}]
      MetricName: ApproximateNumberOfMessagesVisible
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  WebhookBacklogAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: 100 deliveries or more have been due for 15 minutes. Check worker-webhooks, or raise WebhookConcurrency.
      Namespace: AWS/SQS
      Dimensions: [{Name: QueueName, Value: !GetAtt WorkerWebhooksQueue.QueueName}]
      MetricName: ApproximateNumberOfMessagesVisible
      Statistic: Minimum
      Period: 300
      EvaluationPeriods: 3
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 100
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  WebhookInFlightAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: 90,000 deliveries wait for another try. At about 120,000, SQS hands out no more for any account.
      Namespace: AWS/SQS
      Dimensions: [{Name: QueueName, Value: !GetAtt WorkerWebhooksQueue.QueueName}]
      MetricName: ApproximateNumberOfMessagesNotVisible
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 90000
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  # END generated event alarms

  MailAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A code could not be mailed. Run `moltid admin doctor`.
      Namespace: MoltID
      MetricName: MailFailures
      Dimensions: [{Name: Stack, Value: !Ref AWS::StackName}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: 1
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  # Mail that bounces still counts as sent, so MailAlarm misses it. These rates are the account's, as fractions, and each
  # threshold is under the one at which AWS reviews it. A quiet hour has no data, and must not clear the alarm.
  BounceRateAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: 4% of the account's mail bounces. AWS reviews it at 5%, and can pause sending at 10%.
      Namespace: AWS/SES
      MetricName: Reputation.BounceRate
      Statistic: Maximum
      Period: 3600
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: "0.04"
      TreatMissingData: ignore
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  ComplaintRateAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: 0.08% of the account's mail is reported as spam. AWS reviews it at 0.1%, and can pause sending at 0.5%.
      Namespace: AWS/SES
      MetricName: Reputation.ComplaintRate
      Statistic: Maximum
      Period: 3600
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanOrEqualToThreshold
      Threshold: "0.0008"
      TreatMissingData: ignore
      AlarmActions: [!Ref Alarms]
      OKActions: [!Ref Alarms]

  Dashboard:
    Type: AWS::CloudWatch::Dashboard
    Properties:
      DashboardName: !Sub ${AWS::StackName}-${AWS::Region}
      DashboardBody: !Sub
        - |
          {"widgets": [
            {"type": "metric", "x": 0, "y": 0, "width": 12, "height": 6, "properties": {
              "title": "Gate decisions", "region": "${AWS::Region}", "stat": "Sum", "period": 300, "metrics": [
                [{"id": "decisions", "expression": "SEARCH('{MoltID,Decision,Stack} MetricName=\"GateDecisions\" Stack=\"${AWS::StackName}\"', 'Sum', 300)"}]]}},
            {"type": "metric", "x": 12, "y": 0, "width": 12, "height": 6, "properties": {
              "title": "Gate time (ms)", "region": "${AWS::Region}", "stat": "p99", "period": 300, "metrics": [
                ["AWS/Lambda", "Duration", "FunctionName", "${PlatformVerify}", {"stat": "p50"}],
                ["AWS/Lambda", "Duration", "FunctionName", "${PlatformVerify}"]]}},
            {"type": "metric", "x": 0, "y": 6, "width": 12, "height": 6, "properties": {
              "title": "Requests and errors", "region": "${AWS::Region}", "stat": "Sum", "period": 300, "metrics": [
                ["AWS/ApiGateway", "Count", "ApiId", "${Api}"],
                ["AWS/ApiGateway", "4xx", "ApiId", "${Api}"],
                ["AWS/ApiGateway", "5xx", "ApiId", "${Api}"]]}},
            {"type": "metric", "x": 12, "y": 6, "width": 12, "height": 6, "properties": {
              "title": "Throttles", "region": "${AWS::Region}", "stat": "Sum", "period": 300, "metrics": [
                ["MoltID/${AWS::StackName}", "TooManyRequests"],
                ["AWS/Lambda", "Throttles", {"label": "All functions in the region"}],
                ["AWS/Lambda", "Throttles", "FunctionName", "${PlatformVerify}"],
                ["AWS/DynamoDB", "ReadThrottleEvents", "TableName", "${Name}"],
                ["AWS/DynamoDB", "WriteThrottleEvents", "TableName", "${Name}"]]}},
            {"type": "metric", "x": 0, "y": 12, "width": 12, "height": 6, "properties": {
              "title": "Capacity units", "region": "${AWS::Region}", "stat": "Sum", "period": 300, "metrics": [
                ["AWS/DynamoDB", "ConsumedReadCapacityUnits", "TableName", "${Name}"],
                ["AWS/DynamoDB", "ConsumedWriteCapacityUnits", "TableName", "${Name}"]]}},
            {"type": "metric", "x": 12, "y": 12, "width": 12, "height": 6, "properties": {
              "title": "Failed mail", "region": "${AWS::Region}", "stat": "Sum", "period": 300, "metrics": [
                ["MoltID", "MailFailures", "Stack", "${AWS::StackName}"]]}}
          ]}
        - Name: !If [MakeTable, !Ref Table, !Ref RestoredTableName]

# `moltid admin --stack` reads these.
Outputs:
  ApiUrl:
    Description: The service's URL
    Value: !If
      - HasPublicUrl
      - !Ref PublicUrl
      - !If [HasDomain, !Sub "https://${DomainName}", !Sub "https://${Api}.execute-api.${AWS::Region}.${AWS::URLSuffix}"]
  DomainTarget:
    Condition: HasDomain
    Description: What the domain's DNS record must point at
    Value: !GetAtt Domain.RegionalDomainName
  TableName:
    Value: !If [MakeTable, !Ref Table, !Ref RestoredTableName]
  SigningSecretArn:
    Value: !Ref SigningSecret
  RsaSecretArn:
    Value: !Ref RsaSecret
  WebhookSecretArn:
    Value: !Ref WebhookSecret
  DeliverySecretArn:
    Value: !Ref DeliverySecret
  DeliveryQueueUrl:
    Value: !Ref WorkerWebhooksQueue
  StreamDeadLettersUrl:
    Value: !Ref WorkerEventsDeadLetters
  WebhookDeadLettersArn:
    Value: !GetAtt WorkerWebhooksDeadLetters.Arn
  MailFrom:
    Value: !Ref MailFrom
  TelegramBotName:
    Condition: HasBot
    Value: !Ref TelegramBotName
  FunctionLogGroup:
    Value: !Ref FunctionLogs
