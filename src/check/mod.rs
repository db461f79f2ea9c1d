//! Model checking: does a state of a model satisfy a property?
//!
//! The property's actions and propositions are first read in the model (`labels`,
//! `propositions`). Its automaton then becomes a plan of blocks (`plan`), which the `engine`
//! solves from the bottom up, each as a game on a product that is never built (`product`). A
//! formula with data is first unfolded into one without (`unfolding`). For `evidence`, the game is
//! listed near its start (`listing`) until a winning `strategy` shows. Searches that follow plays
//! find their moves by `matching`.

mod equations;
mod evidence;
mod global;
mod interpret;
mod local;

pub use evidence::Evidence;
pub(crate) use evidence::explanation;
pub use evidence::vacuity::Vacuity;
pub use global::engine::Stats;

use std::borrow::Cow;

use crate::base::budget::{Budget, Meter, Metered};
use crate::base::collections::{BitSet, Id, IdRange};
use crate::base::text::{Diagnostic, Error, ErrorKind, Fault, MAX_WARNINGS, Source};
use crate::game::{Game, Player, Solver};
use crate::logic::automaton::{Action, Alphabet, Automaton};
use crate::logic::instantiate::ModelView;
use crate::logic::property::{Form, Property, Spellings};
use crate::model::{LabelId, Model, Numbering, StateId};
use equations::Plan;
use evidence::strategy::Strategy;
use global::demand::Demand;
use global::engine::{Engine, Solved};
use interpret::label_set::LabelSet;
use interpret::{labels, propositions};
use local::game::Listing;
use local::unfolding;

/// Listing the game is tried for one in so many of the steps that the engine may take. A step of
/// the listing is tens of times dearer, and this keeps a failed try cheap.
const LISTING_SHARE: u64 = 256;
/// A try is also cut off at this multiple of the size of model and plan, which bounds its memory.
const MAX_LISTING_PASSES: u64 = 32;

/// Checks `property` in the initial state of `model`, with the defaults of [`Checker`].
pub fn check(model: &Model, property: &Property) -> Result<Outcome, Error> {
    Checker::new(model).check(property)
}

/// Checks properties on one model, with options.
///
/// ```
/// use munu::{Checker, Model, Property};
///
/// let model = Model::open("examples/lift.aut")?;
/// let checker = Checker::new(&model).tau("i").list_states(true);
/// let outcome = checker.check(&Property::parse("<open(2)>true")?)?;
/// assert!(!outcome.holds());
/// assert!(outcome.satisfying_states().is_some_and(|states| states.count() > 0));
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Checker<'m> {
    model: &'m Model,
    tau: String,
    lists_states: bool,
    has_evidence: bool,
    budget: Budget,
}

impl<'m> Checker<'m> {
    /// The internal action is `tau`, the budget the default, and only the initial state is decided.
    pub fn new(model: &'m Model) -> Self {
        Self {
            model,
            tau: "tau".to_owned(),
            lists_states: false,
            has_evidence: false,
            budget: Budget::new(),
        }
    }

    /// The label that `tau` in a formula matches, such as CADP's `i`.
    #[must_use]
    pub fn tau(mut self, label: impl Into<String>) -> Self {
        self.tau = label.into();
        self
    }

    /// Whether to decide every state, for [`Outcome::satisfying_states`].
    #[must_use]
    pub fn list_states(mut self, yes: bool) -> Self {
        self.lists_states = yes;
        self
    }

    /// Whether [`Query::explain`] will be called. It can be without this, but is then slower, and
    /// shows data as the unfolded formula, not as the user's own with its values.
    #[must_use]
    pub fn with_evidence(mut self, yes: bool) -> Self {
        self.has_evidence = yes;
        self
    }

    /// Limits the work.
    #[must_use]
    pub fn budget(mut self, budget: Budget) -> Self {
        self.budget = budget;
        self
    }

    /// Decides `property`.
    pub fn check(&self, property: &Property) -> Result<Outcome, Error> {
        self.prepare(property)?.solve()
    }

    /// The first half of [`Self::check`], quick unless data must be unfolded: it finds every warning,
    /// and every fault of the input.
    pub fn prepare<'q>(&self, property: &'q Property) -> Result<Query<'q>, Error>
    where
        'm: 'q,
    {
        let mut doubts = Doubts::default();
        // A limit is no fault of the input, and so is for `solve` to report.
        let prepared = match self.plan(property, &mut doubts) {
            Err(error) if error.kind() == ErrorKind::Input => return Err(error),
            other => other,
        };
        Ok(Query {
            checker: self.clone(),
            property,
            prepared,
            solved: None,
            warnings: doubts.into_warnings(property),
        })
    }

    fn plan<'p>(&self, property: &'p Property, doubts: &mut Doubts) -> Result<Prepared<'p>, Error> {
        let meter = &mut Meter::new(&self.budget);
        let Reading { automaton, actions, propositions, is_sparse, steps } =
            if let Form::WithData { written, .. } = property.form()
                && !property.is_on_words()
            {
                unfolding::read(property, written, self, doubts)?
            } else {
                let (automaton, source) = (self.on_states(property)?, &property.source);
                let propositions = propositions::interpret(
                    &automaton.alphabet,
                    source,
                    self.model,
                    doubts,
                    meter,
                )?;
                let actions = labels::interpret(
                    &automaton.alphabet,
                    automaton.actions(),
                    source,
                    self,
                    doubts,
                    |_, _| {},
                    meter,
                )?;
                Reading { automaton, actions, propositions, is_sparse: false, steps: 0 }
            };
        Ok(Prepared {
            plan: Plan::new(&automaton, actions, self.model, meter)?,
            automaton,
            propositions,
            is_sparse,
            steps: steps + meter.steps(),
        })
    }

    /// The automaton of a property without data. One on words must hold on every run.
    pub(crate) fn on_states<'p>(
        &self,
        property: &'p Property,
    ) -> Result<Cow<'p, Automaton>, Error> {
        if !property.is_on_words() {
            return property.unfolded(ModelView::None, &self.budget);
        }
        property.on_runs(|name| self.model.parameter(name).is_some(), &self.budget).map(Cow::Owned)
    }

    pub(crate) fn model(&self) -> &'m Model {
        self.model
    }

    pub(crate) fn limits(&self) -> &Budget {
        &self.budget
    }

    /// The stored states at which `property` holds.
    pub(crate) fn region(&self, property: &Property) -> Result<BitSet<StateId>, Error> {
        let everywhere = self.clone().list_states(true);
        Ok(everywhere.plan(property, &mut Doubts::default())?.solve(&everywhere)?.region)
    }

    /// For each action, by its id, the model's labels that it matches if it is `modal`, and else none.
    pub(crate) fn label_sets(
        &self,
        alphabet: &Alphabet,
        modal: &[Id<Action>],
        source: &Source,
        meter: &mut Meter,
    ) -> Result<Vec<BitSet<LabelId>>, Error> {
        let (count, doubts) = (self.model.labels().len(), &mut Doubts::default());
        let all = labels::interpret(
            alphabet,
            modal.iter().copied(),
            source,
            self,
            doubts,
            |_, _| {},
            meter,
        )?;
        let mut sets = vec![BitSet::default(); all.len()];
        for action in modal {
            meter.spend(count)?;
            sets[action.index()] =
                BitSet::from_fn(count, 1, |label| all[action.index()].contains(label));
        }
        Ok(sets)
    }

    /// The labels that each action of `property` names. It has no data.
    pub(crate) fn spellings(&self, property: &Property) -> Result<Spellings, Error> {
        let automaton = property.unfolded(ModelView::None, &self.budget)?;
        let source = &property.source;
        let mut spellings = Spellings::default();
        let note = |action, labels: &[LabelId]| {
            let mut labels = Vec::from_iter(
                labels.iter().map(|&label| self.model.labels.text(label).to_owned()),
            );
            // Without a model `tau` is written as CADP's `i`, which here would match more than it did.
            labels.extend(
                (labels.is_empty() && automaton.alphabet.actions[action] == Action::Tau)
                    .then(|| self.tau.clone()),
            );
            spellings.extend((!labels.is_empty()).then_some((action, labels)));
        };
        labels::interpret(
            &automaton.alphabet,
            automaton.actions(),
            source,
            self,
            &mut Doubts::default(),
            note,
            &mut Meter::new(&self.budget),
        )?;
        Ok(spellings)
    }
}

/// What a property's automaton asks, answered for one model.
struct Reading<'p> {
    automaton: Cow<'p, Automaton>,
    actions: Vec<LabelSet>,
    propositions: Vec<BitSet<StateId>>,
    /// Whether plays reach so little of the product that it is best to list just that.
    is_sparse: bool,
    /// The work of unfolding data.
    steps: u64,
}

struct Prepared<'p> {
    automaton: Cow<'p, Automaton>,
    plan: Plan,
    propositions: Vec<BitSet<StateId>>,
    is_sparse: bool,
    /// The work of getting this far.
    steps: u64,
}

impl Prepared<'_> {
    /// The steps for which to try listing the game. The engine takes a pass for each modality, so
    /// among many, as a quantifier gives, it may well solve far more than plays reach.
    fn listing_allowance(&self, model: &Model) -> Option<u64> {
        let (passes, pass) =
            (self.plan.passes(), model.stored_states() as u64 + model.transition_count());
        let allowance = passes.saturating_mul(pass) / LISTING_SHARE;
        (allowance > passes + pass).then(|| allowance.min(MAX_LISTING_PASSES * (passes + pass)))
    }

    fn solve(&self, checker: &Checker) -> Result<Solved, Error> {
        let &Checker { model, lists_states, ref budget, .. } = checker;
        let roots =
            if lists_states { model.outgoing.row_ids() } else { IdRange::only(model.initial) };
        let meter = &mut Meter::new(budget);
        let list = |meter: &mut Meter| {
            Listing::new(model, self, roots.clone(), None).into_game(false, meter)
        };
        let game = match self.listing_allowance(model) {
            _ if self.is_sparse => Some(list(meter)?),
            Some(allowance) => meter.within(allowance, list)?,
            None => None,
        };
        let Some(game) = game else {
            let demand = if lists_states { Demand::All } else { Demand::Few(vec![model.initial]) };
            let mut solved = Engine::new(model, &self.plan, &self.propositions, budget)
                .run(demand, checker.has_evidence)?;
            solved.stats.steps += meter.steps();
            return Ok(solved);
        };
        let (solution, mut region) =
            (game.solve(Solver::Auto, budget)?, BitSet::empty(model.stored_states()));
        roots
            .zip(&solution.winners)
            .for_each(|(state, &winner)| region.set(state, winner == Some(Player::Even)));
        let stats = Stats {
            parity_blocks: 1,
            positions: game.vertex_count(),
            steps: meter.steps() + solution.steps(),
            ..Stats::default()
        };
        Ok(Solved { region, known: Vec::new(), stats })
    }
}

/// A property that has been read in a model, and is ready to be decided.
pub struct Query<'q> {
    checker: Checker<'q>,
    property: &'q Property,
    prepared: Result<Prepared<'q>, Error>,
    solved: Option<Solved>,
    warnings: Vec<Diagnostic>,
}

impl<'q> Query<'q> {
    /// Where property and model do not seem to fit, such as an action that matches no label.
    /// Those of the text alone are in [`Property::warnings`].
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The model-checking game, as far as it can be reached. Even wins its initial vertex if and
    /// only if the property holds. A vertex is named after its state and its part of the property.
    pub fn game(&self) -> Result<Game, Error> {
        let Checker { model, ref budget, .. } = self.checker;
        let prepared = self.prepared.as_ref().map_err(Error::clone)?;
        Listing::new(model, prepared, IdRange::only(model.initial), None)
            .into_game(true, &mut Meter::new(budget))
    }

    /// Decides the property, unless that has been done. Only a limit can make this fail.
    pub fn solve(&mut self) -> Result<Outcome, Error> {
        let Checker { model, lists_states, ref budget, .. } = self.checker;
        if lists_states {
            budget.check_size(model.state_count(), "states")?;
        }
        let Solved { region, stats, .. } = match &mut self.solved {
            Some(solved) => solved,
            unsolved => {
                unsolved.insert(self.prepared.as_ref().map_err(Error::clone)?.solve(&self.checker)?)
            }
        };
        let states = lists_states.then(|| (region.clone(), model.numbering.clone()));
        let warnings = [self.property.warnings(), &self.warnings].concat();
        Ok(Outcome {
            holds: region.contains(model.initial),
            states,
            stats: stats.clone(),
            warnings,
        })
    }

    /// Finds the reason for the verdict: a counterexample, or a witness.
    ///
    /// ```
    /// use munu::{Checker, Model, Property};
    ///
    /// let (lift, never) = (Model::open("examples/lift.aut")?, Property::parse("[true*.open(2)]false")?);
    /// let evidence = Checker::new(&lift).with_evidence(true).prepare(&never)?.explain()?;
    /// assert!(!evidence.holds() && evidence.verify()?.is_none());
    /// assert_eq!(evidence.part().0.transition_count(), 3);
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn explain(self) -> Result<Evidence<'q>, Error> {
        self.explain_within(u64::MAX)
    }

    /// The same, but a limit is reached once the search has met so many places where the reason
    /// branches. That a property holds everywhere can take ten times as long to show as to decide.
    pub fn explain_within(mut self, branchings: u64) -> Result<Evidence<'q>, Error> {
        let winner = if self.solve()?.holds { Player::Even } else { Player::Odd };
        let Query { checker, property, prepared, solved, .. } = self;
        let model = checker.model;
        let (prepared, known) = (prepared?, solved.map(|solved| solved.known).unwrap_or_default());
        let listing =
            Listing::new(model, &prepared, IdRange::only(model.initial), Some((winner, &known)));
        let strategy =
            Strategy::find(listing, winner, branchings, &mut Meter::new(&checker.budget))?;
        Ok(Evidence { checker, prepared, property, strategy })
    }
}

impl std::fmt::Debug for Query<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Query").field("warnings", &self.warnings).finish_non_exhaustive()
    }
}

/// The result of a check.
#[derive(Clone, Debug)]
pub struct Outcome {
    holds: bool,
    states: Option<(BitSet<StateId>, Numbering)>,
    stats: Stats,
    warnings: Vec<Diagnostic>,
}

impl Outcome {
    /// Whether the initial state satisfies the property.
    pub fn holds(&self) -> bool {
        self.holds
    }

    /// After [`Checker::list_states`]: where the property holds, by the model's own numbers, rising.
    pub fn satisfying_states(&self) -> Option<impl Iterator<Item = u64> + Clone> {
        self.states.as_ref().map(|(region, numbering)| numbering.numbers(region))
    }

    /// Those of the [`Property`] and the [`Query`]. A mistyped action can make a property hold.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The work that was done.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }
}

/// Collects warnings. Each costs a pass over the labels, so only the first few are worked out.
#[derive(Default)]
struct Doubts {
    faults: Vec<Fault>,
    left_out: u64,
}

impl Doubts {
    fn add(&mut self, fault: impl FnOnce() -> Fault) {
        if self.faults.len() < MAX_WARNINGS {
            self.faults.push(fault());
        } else {
            self.left_out += 1;
        }
    }

    fn into_warnings(mut self, property: &Property) -> Vec<Diagnostic> {
        self.faults.sort_by_key(|fault| fault.span().start());
        let rest = Diagnostic::new(format!(
            "the model lacks {} more of the actions or values named",
            self.left_out
        ));
        let rest = (self.left_out > 0).then(|| rest.in_file(&property.source.name));
        self.faults.into_iter().map(|fault| property.source.locate(fault)).chain(rest).collect()
    }
}
