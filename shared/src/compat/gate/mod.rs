//! The gate's checks on the released types.

pub(crate) mod released_checks;

pub use released_checks::{
    Denial, admit, check_audience, check_merit, check_revocation, check_standing,
};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compat::passport::Passport;
    use crate::compat::wire::gate::{GateOptions, Provider};
    use crate::samples::{NOW, link, passport, passport_id, platform_id};
    use crate::types::error::ApiError;
    use crate::types::time::DAY;
    use crate::types::trust::Trust;

    #[test]
    fn each_fault_in_turn_is_the_first_that_applies() {
        let options = GateOptions {
            min_trust: Some(2.0),
            min_age_days: Some(7),
            min_positive_ratings: Some(1),
            require_linked: Some(vec![Provider::Telegram]),
            trusted_platforms: None,
        };
        let ask = |passport: Option<&Passport>| {
            admit(
                (&passport_id(1), passport),
                None,
                &platform_id("forum"),
                &options,
                NOW + DAY * 7,
            )
        };
        assert_eq!(ask(None), Err(Denial::PassportNotFound));
        let mut agent = Passport {
            active: false,
            flags: 1,
            created_at: NOW + DAY,
            ..passport()
        };
        let mut denied_until = |reason: &str, mend: fn(&mut Passport)| {
            assert_eq!(ask(Some(&agent)).unwrap_err().explain().1, reason);
            mend(&mut agent);
        };
        denied_until("Passport is inactive", |p| p.active = true);
        denied_until("Passport is flagged for abuse", |p| p.flags = 0);
        denied_until("Trust score 1.01 is below required minimum 2", |p| {
            p.solve_credits = 100
        });
        denied_until("Passport age 6 days is below required minimum 7", |p| {
            p.created_at = NOW
        });
        denied_until("Positive rating count 0 is below required minimum 1", |p| {
            p.positive = 1
        });
        denied_until("Passport has no linked telegram account", |p| {
            p.telegram = link()
        });
        let allowed = ask(Some(&agent)).unwrap();
        assert_eq!(
            (
                allowed.trust_score,
                allowed.linked_accounts.unwrap().telegram
            ),
            (Trust(1_200), link().map(|l| l.handle))
        );
    }

    #[test]
    fn audience_and_revocation_are_checked_on_the_token() {
        let forum = platform_id("forum");
        let shop = platform_id("shop");
        let cases = [
            (None, false),
            (None, true),
            (Some(&forum), true),
            (Some(&shop), false),
        ];
        assert_eq!(
            cases.map(|(aud, required)| check_audience(aud, &forum, required).is_ok()),
            [true, false, true, false]
        );
        let agent = Passport {
            epoch: 5,
            ..passport()
        };
        let lives = [(false, 5), (false, 6), (false, 4), (true, 5)]
            .map(|(by_id, epoch)| check_revocation(by_id, epoch, Some(&agent)).is_ok());
        assert_eq!(lives, [true, true, false, false]);
    }

    #[test]
    fn denials_become_errors_on_agent_routes() {
        use Denial::*;
        let errors = [
            TokenInvalid,
            WrongAudience,
            TokenRevoked,
            PassportNotFound,
            PassportInactive,
        ]
        .map(ApiError::from);
        let codes = [
            "token_invalid",
            "token_scoped",
            "token_revoked",
            "passport_not_found",
            "passport_inactive",
        ];
        assert_eq!(errors.map(|error| error.code.as_str()), codes);
    }
}
