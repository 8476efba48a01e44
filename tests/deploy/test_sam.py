"""An operator's life with one stack, with the SAM CLI alone."""

from checkout import FIRST, Checkout, dynamodb, has_stream, protections


class PlainSam(Checkout):
    def test_a_first_deploy_an_upgrade_and_a_restore(self):
        self.build()
        self.deploy(FIRST, 'SupportContact="Ask in the forum"')
        table = self.outputs()["TableName"]
        self.assertEqual(self.functions(), {("arm64", "arm64", "today", table)})
        self.assert_streams_from(table)

        self.check_out("next")
        self.build("Architecture=x86_64")
        self.assert_refused("The binaries do not run on arm64")

        self.build()
        self.deploy()
        self.assertEqual(self.functions(), {("arm64", "arm64", "next", table)})
        self.assertEqual(self.parameters()["SupportContact"], "Ask in the forum")

        restored = self.restore()
        self.assertEqual(protections(restored), ("DISABLED", "DISABLED"))
        self.assertFalse(has_stream(restored))
        self.deploy(f"RestoredTableName={restored}")
        self.assertEqual(self.functions(), {("arm64", "arm64", "next", restored)})
        self.assertEqual(protections(restored), ("ENABLED", "ENABLED"))
        self.assert_streams_from(restored)
        dynamodb.describe_table(TableName=table)

        self.assert_refused("for a new, empty table", 'RestoredTableName=""')
        self.assert_streams_from(restored)
