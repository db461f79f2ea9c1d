//! Whether two models are bisimilar, and a formula that tells them apart if they are not.

use super::distinguish::distinguishing_formula;
use super::union::Union;
use super::verdict::missing_formula;
use crate::base::budget::{Budget, Meter};
use crate::base::text::{Diagnostic, Error, ErrorKind, quote};
use crate::logic::property::Property;
use crate::model::Model;

/// Whether two models are bisimilar.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// Whether their initial states are bisimilar.
    pub bisimilar: bool,
    /// If not: a formula of the least modal depth that the first satisfies and the second does not.
    /// It is missing only if it is too large for the budget.
    pub difference: Option<Property>,
    /// Warnings of parameters that were not compared, and of a missing formula.
    pub warnings: Vec<Diagnostic>,
}

impl Model {
    /// Compares the initial states for strong bisimilarity, with the parameters that both models have.
    ///
    /// ```
    /// use munu::{Budget, Model};
    ///
    /// let lift = Model::open("examples/lift.aut")?;
    /// let budget = Budget::new();
    /// assert!(lift.compare(&lift.minimized(&budget)?, &budget)?.bisimilar);
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn compare(&self, other: &Model, budget: &Budget) -> Result<Comparison, Error> {
        let meter = &mut Meter::new(budget);
        let union = Union::new(self, other, meter)?;
        let unshared = [warn_of_unshared(self, other), warn_of_unshared(other, self)];
        let mut warnings: Vec<Diagnostic> = unshared.into_iter().flatten().collect();
        if union.are_bisimilar() {
            return Ok(Comparison { bisimilar: true, difference: None, warnings });
        }
        let difference = match distinguishing_formula(&union, meter) {
            Ok(formula) => Some(formula),
            // The verdict stands without its formula. Any other error fails the comparison.
            Err(error) if error.kind() == ErrorKind::Limit => {
                warnings.push(missing_formula(&error));
                None
            }
            Err(error) => return Err(error),
        };
        Ok(Comparison { bisimilar: false, difference, warnings })
    }
}

/// A warning if `model` has a parameter that `other` lacks.
fn warn_of_unshared(model: &Model, other: &Model) -> Option<Diagnostic> {
    let mut names = model.compared_parameters().iter().map(|parameter| &parameter.name);
    let unshared = names.find(|name| other.compared_parameter(name).is_none())?;
    let example = quote(unshared);
    let message =
        format!("parameters that {} lacks, such as {example}, are not compared", other.name);
    Some(Diagnostic::new(message).in_file(&model.name))
}
