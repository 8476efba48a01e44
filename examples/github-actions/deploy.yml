# Deploys MoltID with a role that GitHub assumes by OIDC, so that no AWS key is stored. Copy it to .github/workflows/
# in your fork. docs/operating/deploy.md describes the role, and the variables of the `production` environment.
name: Deploy

on:
  workflow_dispatch:
  push:
    branches: [main]

permissions:
  contents: read
  id-token: write

# A deploy that is under way is never cancelled.
concurrency:
  group: deploy
  cancel-in-progress: false

jobs:
  deploy:
    runs-on: ubuntu-24.04
    environment: production
    timeout-minutes: 90
    env:
      SAM_CLI_TELEMETRY: "0"
      ARCHITECTURE: ${{ vars.ARCHITECTURE || 'arm64' }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false

      - name: Install the tools
        run: |
          rustup toolchain install stable --profile minimal --target aarch64-unknown-linux-gnu
          rustup default stable
          scripts/install-tools sam
          echo "$PWD/.tools/sam/bin" >>"$GITHUB_PATH"

      # Before the role is assumed, as its credentials last an hour.
      - name: Build
        run: |
          sam build --parameter-overrides "Architecture=$ARCHITECTURE"
          cargo build --locked --bin moltid

      - uses: aws-actions/configure-aws-credentials@v4
        with:
          role-to-assume: ${{ vars.AWS_ROLE_ARN }}
          aws-region: ${{ vars.AWS_REGION }}

      - name: Deploy
        env:
          MAIL_FROM: ${{ vars.MAIL_FROM }}
        run: sam deploy --no-confirm-changeset --parameter-overrides "MailFrom=$MAIL_FROM" "Architecture=$ARCHITECTURE"

      - name: Check the deployment
        run: target/debug/moltid admin --stack moltid doctor
