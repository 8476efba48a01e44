"""scripts/deploy."""

from checkout import FIRST, Checkout

# What `sam deploy --guided` leaves behind when every default is taken.
GUIDED = (
    r'parameter_overrides = "MailFrom=\"old@example.com\" Architecture=\"arm64\" RestoredTableName=\"\" '
    r'DomainName=\"\" CertificateArn=\"\" TelegramBotName=\"\""'
)
CONTACT = r""""Ops" at Name=x, 'ask' C:\ \"d\' $HOME #1 "now\""""


class Script(Checkout):
    def test_bad_settings_are_refused_before_the_build(self):
        for words, refusal in [
            ((), f"There is no stack {self.name} in us-east-1. To make one, give MailFrom="),
            (("--show",), "There is no stack"),
            (("Mailfrom=id@example.com",), "Did you mean MailFrom?"),
            (("MailFrom=Ops <id@example.com>",), "must be one bare ASCII address"),
            (("SupportContact=ask", "us"), "is not Name=value"),
            (("Architecture=amd64",), "must be one of arm64, x86_64"),
            (("PowDifficulty=1.5",), "must be a whole number from 0 to 40"),
            ((FIRST, FIRST), "given twice"),
            ((FIRST, "DomainName=id.example.com"), "needs a CertificateArn"),
        ]:
            with self.subTest(refusal):
                said = self.command("scripts/deploy", *words, fails=True)
                self.assertIn(refusal, said)
                self.assertNotIn("Building", said)

    def test_it_sets_what_it_is_given_and_keeps_the_rest_whatever_guided_saved(self):
        given = {
            "Architecture": "x86_64",
            "DomainName": "id.example.com",
            "CertificateArn": "arn:aws:acm:us-east-1:000000000000:certificate/test",
            "TelegramBotName": "MoltIDBot",
            "AlarmEmail": "ops@example.com",
            "SupportContact": CONTACT,
        }
        self.environment["STAND_IN_LAMBDA"] = "x86_64"
        said = self.command("scripts/deploy", FIRST, *map("=".join, given.items()), typed="y\n")
        self.assertEqual(said.count("[y/N]"), 1)
        settings, outputs = self.parameters(), self.outputs()
        self.assertEqual(settings, settings | given)
        shown = self.command("scripts/deploy", "--show").splitlines()
        self.assertEqual(shown, [f"{name}={value}" for name, value in sorted(settings.items())])

        self.check_out("next")
        self.edit("samconfig.toml", "[default.deploy.parameters]", f"[default.deploy.parameters]\n{GUIDED}")
        self.edit("template.yaml", "\nRules:", "\n  Later: {Type: String, Default: new}\n\nRules:")
        self.command("scripts/deploy", "TelegramBotName=", "--yes")
        self.assertEqual(self.parameters(), settings | {"TelegramBotName": "", "Later": "new"})
        self.assertEqual(self.functions(), {("x86_64", "x86_64", "next", outputs["TableName"])})
        self.assertEqual(self.outputs()["ApiUrl"], "https://id.example.com")
        self.assertEqual(self.outputs()["SigningSecretArn"], outputs["SigningSecretArn"])
