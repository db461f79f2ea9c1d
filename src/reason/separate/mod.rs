//! A property of lower class that tells two disjoint ones apart.

use super::{Reasoner, Wanted, Witness};
use crate::base::budget::{Meter, Metered};
use crate::base::text::Error;
use crate::logic::automaton::Automaton;
use crate::logic::instantiate::ModelView;
use crate::logic::property::Property;
use crate::logic::rewrite::simplify;
use crate::reason::collapse::{Class, Collapse};
use crate::reason::mediator::Interpolant;

/// The steps that go into bettering a property that is of the promised class itself.
const STEPS_TO_IMPROVE: u64 = 5_000_000;

/// The answer of [`Reasoner::separate`].
#[derive(Debug)]
pub enum Separation {
    /// The first property implies this one, and this one excludes the second.
    Separator(Box<Interpolant>),
    /// Both properties hold here, so nothing separates them.
    Overlap(Box<Witness>),
}

impl Reasoner {
    /// Separates two properties that have no common model. If both are in Π2 the separator is
    /// alternation-free, and if both are disjunctive and in Π(n+1), it is in Comp(Σn, Πn).
    ///
    /// ```
    /// use munu::{Property, Reasoner, Separation};
    ///
    /// let often = Property::parse("nu X. mu Y. (<a>X || <b>Y)")?;
    /// let never = Property::parse("nu X. mu Y. ([a]false && [b]X && [c]Y)")?;
    /// let separation = Reasoner::new().separate(&often, &never)?;
    /// assert!(matches!(separation, Separation::Separator(found) if found.alternation_depth == 1));
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn separate(&self, first: &Property, second: &Property) -> Result<Separation, Error> {
        let (class, wanted) = (self.class_for([first, second])?, [(first, true), (second, true)]);
        if let Some(witness) = self.find(wanted)? {
            return Ok(Separation::Overlap(Box::new(witness)));
        }
        let meter = &mut Meter::new(&self.budget);
        let (original, candidates) = if class == Class::Words {
            let collapsed = Collapse::new()
                .budget(self.budget.for_part_of_job())
                .over(&first.clone().on_words(), class)?
                .property;
            let automaton = collapsed.unfolded(ModelView::None, &self.budget)?.into_owned();
            (collapsed, vec![automaton])
        } else {
            (first.clone(), self.separators(&wanted, meter)?)
        };
        let claim = format!(
            "On {}, this follows from the first property and excludes the second.",
            class.members()
        );
        Ok(Separation::Separator(Box::new(Interpolant::best(
            candidates, &original, &claim, meter,
        )?)))
    }

    /// The first property and the negation of the second separate too, and may be the simplest that do.
    fn separators(&self, wanted: &[Wanted], meter: &mut Meter) -> Result<Vec<Automaton>, Error> {
        let (setting, both) = self.setting(wanted, meter)?;
        let (mut all, mut lowest, mut pi) = (Vec::new(), u32::MAX, 1);
        for &root in both.nodes[both.initial].operands() {
            let side = simplify(&both.started_at(root), meter)?;
            let own = side.nesting(meter)?.depth_and_pi();
            (lowest, pi) = (lowest.min(own.0), pi.max(own.1));
            all.push(if all.is_empty() { side } else { simplify(&side.dual(), meter)? });
        }
        all.extend(match lowest < pi.min(2) {
            true => meter.within(STEPS_TO_IMPROVE, |meter| setting.separator(&both, meter))?,
            false => Some(setting.separator(&both, meter)?),
        });
        Ok(all)
    }
}
