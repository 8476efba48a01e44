//! The steps that change a passport's key or its recovery key.

use moltid_tests::*;

use super::Run;
use super::state::refuse_if;

impl Run {
    pub async fn change_key(&mut self) -> Option<()> {
        let passport = self.random.usize(..5);
        let state = self
            .model
            .passports
            .get(passport)
            .filter(|state| !state.solves.is_empty())?;
        let guardian = state.recovery_key.clone().filter(|_| self.random.bool());
        let by_guardian = guardian.is_some();
        let retired = state
            .retired_key
            .clone()
            .filter(|_| !by_guardian && self.random.u32(..4) == 0);
        let allowed = refuse_if(retired.is_some(), 401, "statement_invalid").and(refuse_if(
            !state.active && !by_guardian,
            403,
            "passport_inactive",
        ));
        let signer = guardian.or(retired).unwrap_or(state.agent.clone());
        let new = signer.with_new_key();

        if self.random.u32(..3) == 0 {
            let expected = allowed
                .and(refuse_if(
                    state.recovery_key.is_some() && !by_guardian,
                    409,
                    "guardian_set",
                ))
                .map(|()| json!({ "guardian": "key" }));
            if self
                .check(Route::Guardian, signer.guardian_request(&new), expected)
                .await
                .is_some()
            {
                self.model.passports[passport].recovery_key = Some(new);
            }
            return Some(());
        }

        let expected =
            allowed.map(|()| json!({ "passport_id": new.id, "public_key": new.public_key }));
        if self
            .check(
                Route::RotateAgentKey,
                signer.rotation_request(&new),
                expected,
            )
            .await
            .is_some()
        {
            let model = &mut self.model;
            let state = &mut model.passports[passport];
            state.retired_key = Some(std::mem::replace(&mut state.agent, new));
            state
                .connect
                .iter_mut()
                .for_each(|connect| connect.until = 0);
            model
                .tokens
                .iter_mut()
                .for_each(|token| token.revoked |= token.passport == passport);
            // The model answers a challenge with the working key, so it forgets those of the retired one.
            model
                .challenges
                .retain(|challenge| challenge.passport != passport);
        }
        Some(())
    }
}
