"""The deploys that CI leaves out. The upgrades need the releases' commits in the checkout's history."""

import tomllib

from checkout import FIRST, ROOT, Checkout, dynamodb, has_stream, protections

RELEASES = sorted(file.parent.name for file in ROOT.glob("tests/released/*/template.json"))
# It fails once the gate and the stream's mapping have been changed.
BROKEN = """
  Broken:
    Type: Custom::Broken
    DependsOn: [PlatformVerify, WorkerEventsTrigger]
    Properties: {ServiceToken: "arn:aws:lambda:us-east-1:000000000000:function:none"}
"""


class Guided(Checkout):
    def test_enter_answers_every_question_but_the_sender(self):
        self.build()
        # The stack's name and the region come first.
        said = self.command("sam", "deploy", "--guided", typed="\n\nid@example.com\n" + "\n" * 40)
        self.assertNotIn("no authentication", said)
        table = self.outputs()["TableName"]
        self.assertEqual(self.functions(), {("arm64", "arm64", "today", table)})
        saved = tomllib.loads((self.folder / "samconfig.toml").read_text())["default"]["deploy"]["parameters"]
        self.assertIn('RestoredTableName=""', saved["parameter_overrides"])

        # What it saved would undo a restore that was given on the command line.
        restored = self.restore()
        self.deploy(f"RestoredTableName={restored}")
        self.assert_refused("for a new, empty table")
        self.edit("samconfig.toml", r"RestoredTableName=\"\"", rf"RestoredTableName=\"{restored}\"")
        self.deploy()
        self.assertEqual(self.outputs()["TableName"], restored)


class Refusals(Checkout):
    def setUp(self):
        super().setUp()
        self.build()
        self.deploy(FIRST)

    def test_a_table_that_is_missing_empty_unfinished_or_not_moltids(self):
        empty, unfinished, other = self.restore("empty", rows=0), self.restore("unfinished"), f"other-{self.name}"
        dynamodb.create_table(
            TableName=other,
            BillingMode="PAY_PER_REQUEST",
            AttributeDefinitions=[{"AttributeName": "id", "AttributeType": "S"}],
            KeySchema=[{"AttributeName": "id", "KeyType": "HASH"}],
        )
        self.assert_refused("There is no table", "RestoredTableName=misspelled")
        self.assert_refused("is empty", f"RestoredTableName={empty}")
        self.assert_refused("is CREATING", f"RestoredTableName={unfinished}")
        self.assert_refused("is not MoltID's", f"RestoredTableName={other}")
        self.assertEqual({protections(table) for table in (empty, unfinished, other)}, {("DISABLED", "DISABLED")})
        self.assertFalse(any(map(has_stream, (empty, unfinished, other))))

    def test_a_later_failure_rolls_back_even_to_an_empty_table_and_the_stack_can_be_deleted(self):
        table, restored = self.outputs()["TableName"], self.restore()
        self.check_out("next")
        self.edit("template.yaml", "\nResources:\n", f"\nResources:{BROKEN}")
        self.build()
        self.deploy(f"RestoredTableName={restored}", fails=True)
        self.assertEqual([name for name, status, _ in self.events() if status.endswith("_FAILED")], ["Broken"])
        self.assertEqual(self.stack()["StackStatus"], "UPDATE_ROLLBACK_COMPLETE")
        self.assertEqual(self.functions(), {("arm64", "arm64", "today", table)})
        self.assert_streams_from(table)

        self.assertIn("Deleted successfully", self.command("sam", "delete", "--no-prompts"))
        dynamodb.describe_table(TableName=table)

    def test_a_change_of_processor_passes_with_binaries_for_it(self):
        self.environment["STAND_IN_LAMBDA"] = "x86_64"
        self.build("Architecture=x86_64")
        self.deploy("Architecture=x86_64")
        self.assertEqual(self.functions(), {("x86_64", "x86_64", "today", self.outputs()["TableName"])})


class FirstDeploy(Checkout):
    def test_binaries_for_the_wrong_processor_leave_nothing_behind(self):
        tables = dynamodb.list_tables()["TableNames"]
        self.build("Architecture=x86_64")
        self.deploy(FIRST, fails=True)
        [reason] = [
            reason for name, status, reason in self.events() if (name, status) == ("DeployCheck", "CREATE_FAILED")
        ]
        self.assertIn("do not run on arm64", reason)
        self.assertEqual(self.stack()["StackStatus"], "ROLLBACK_COMPLETE")
        self.assertEqual(dynamodb.list_tables()["TableNames"], tables)


class Upgrades(Checkout):
    def deploy_release(self, release):
        self.setUp()
        self.check_out(release)
        self.build()
        self.deploy(FIRST, "SupportContact=ops", typed="y\n")

    def test_an_upgrade_keeps_the_settings_and_a_table_that_is_still_empty(self):
        for release in RELEASES:
            with self.subTest(release):
                self.deploy_release(release)
                settings, outputs = self.parameters(), self.outputs()

                self.check_out("today")
                self.edit("template.yaml", "\nResources:\n", f"\nResources:{BROKEN}")
                self.build()
                self.deploy(fails=True)
                self.assertEqual(self.stack()["StackStatus"], "UPDATE_ROLLBACK_COMPLETE")
                self.assertEqual(self.functions(), {("arm64", "arm64", release, outputs["TableName"])})

                self.check_out("today")
                self.build()
                self.deploy()
                self.assertEqual(self.functions(), {("arm64", "arm64", "today", outputs["TableName"])})
                self.assert_streams_from(outputs["TableName"])
                self.assertEqual(self.parameters(), self.parameters() | settings)
                self.assertEqual(self.outputs(), self.outputs() | outputs)

    def test_an_upgrade_cannot_undo_a_restore_or_bring_the_wrong_binaries(self):
        for release in RELEASES:
            with self.subTest(release):
                self.deploy_release(release)
                restored = self.restore()
                self.deploy(f"RestoredTableName={restored}", typed="y\n")

                self.check_out("today")
                self.build("Architecture=x86_64")
                self.assert_refused("The binaries do not run on arm64")
                self.build()
                self.assert_refused("for a new, empty table", 'RestoredTableName=""')
                self.assertFalse(has_stream(restored))
                self.deploy()
                self.assertEqual(self.functions(), {("arm64", "arm64", "today", restored)})
                self.assert_streams_from(restored)
