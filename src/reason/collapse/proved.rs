//! A collapse for all models, where no construction can promise one: try a few rounds, and keep a result
//! only if the decision procedure proves it equivalent. The work is bounded by counted steps.

use std::sync::Arc;

use super::direct::{Allowance, Direct};
use super::{Target, guarded_where_alternating};
use crate::base::budget::{Meter, Metered};
use crate::base::text::{Error, ErrorKind, Source};
use crate::logic::automaton::Automaton;
use crate::reason::satisfy::Setting;

const STEPS_FOR_A_TRY: u64 = 200_000_000;

/// `automaton` is simplified.
pub(super) fn collapse(
    automaton: Automaton,
    target: Target,
    is_tree: bool,
    source: &Arc<Source>,
    meter: &mut Meter,
) -> Result<Option<Automaton>, Error> {
    for rounds in [1, 2] {
        let attempt = meter.within(STEPS_FOR_A_TRY, |meter| {
            let guarded = guarded_where_alternating(automaton.clone(), meter)?;
            let candidate =
                Direct::new(&guarded, target, meter)?.build(Allowance::Each(rounds), meter)?;
            for (holds, fails) in [(&automaton, &candidate), (&candidate, &automaton)] {
                let (setting, both) = Setting::new(
                    &[(holds, source), (&fails.clone().dual(), source)],
                    is_tree,
                    meter,
                )?;
                if setting.satisfy(&both, true, meter)?.is_some() {
                    return Ok(None);
                }
            }
            Ok(Some(candidate))
        });
        match attempt {
            Ok(Some(Some(proved))) => return Ok(Some(proved)),
            // What the procedure refuses is no fault of the input here.
            Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
            _ => {}
        }
    }
    Ok(None)
}
