//! The rows of a Telegram link, and an update.

mod account;
mod connect;
mod update;

pub use account::{Account, NoRoom, Place};
pub use connect::Connect;
pub use update::{Command, Message};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compat::passport::Passport;
    use crate::samples::{NOW, just_before, passport};
    use crate::telegram::{Handle, LINK_CODE_LIFETIME, LinkCode};

    #[test]
    fn a_handle_is_the_same_however_it_is_written() {
        for text in [
            "Owner_1",
            " @owner_1 ",
            "https://t.me/OWNER_1",
            "t.me/owner_1/",
        ] {
            assert_eq!(text.parse::<Handle>().unwrap().as_str(), "owner_1");
        }
        assert!(
            ["abc", "@@abcd", "a b c d", &"a".repeat(33)]
                .iter()
                .all(|text| text.parse::<Handle>().is_err())
        );
    }

    #[test]
    fn a_number_is_not_taken_for_a_username() {
        for text in [
            "123456789",
            "+1 (555) 010-0000",
            "https://t.me/+15550100",
            "tg://user?id=123456",
            "١٢٣٤٥٦",
        ] {
            assert!(
                Handle::from_user(text)
                    .unwrap_err()
                    .0
                    .starts_with("is a number"),
                "{text}"
            );
        }
        assert_eq!(Handle::from_user("@r2d2_2").unwrap().as_str(), "r2d2_2");
    }

    #[test]
    fn a_code_is_pending_until_it_expires_is_used_or_is_revoked() {
        let code = LinkCode::new([3; 16]);
        assert_eq!(
            code.as_str().to_lowercase().parse::<LinkCode>().unwrap(),
            code
        );
        assert!(
            ["2222", "0000000000000000"]
                .iter()
                .all(|text| text.parse::<LinkCode>().is_err())
        );
        let connect = Connect::new("owner".parse().unwrap(), &code, 0, NOW);
        let end = NOW + LINK_CODE_LIFETIME;
        assert!(connect.is_pending(&passport(), just_before(end)));
        assert!(!connect.is_pending(&passport(), end));
        assert!(!connect.is_pending(
            &Passport {
                epoch: 1,
                ..passport()
            },
            NOW
        ));
        assert!(
            !Connect {
                confirmed: true,
                ..connect
            }
            .is_pending(&passport(), NOW)
        );
    }
}
