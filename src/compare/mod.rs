//! Strong bisimulation: the quotient of a model, and the comparison of two. O(m log n).
//!
//! States are alike if no property tells them apart. So labels are compared as values, and state
//! parameters count.

mod distinguish;

use rustc_hash::FxHashMap;

use crate::base::budget::{Budget, Meter};
use crate::base::collections::{Adjacency, Id, Interner};
use crate::base::graph::Partition;
use crate::base::text::{Diagnostic, Error, ErrorKind, quote};
use crate::data::{Value, Values};
use crate::logic::property::Property;
use crate::model::{Edge, LabelId, Labels, Model, Parameter, StateId};

/// Whether two models are bisimilar.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// Whether their initial states are.
    pub bisimilar: bool,
    /// If not: a formula of the least modal depth that the first satisfies and the second does not.
    /// It is missing only if it is too large for the budget.
    pub difference: Option<Property>,
    /// About what could not be compared.
    pub warnings: Vec<Diagnostic>,
}

/// For each of `texts`, the number of the first that spells the same label.
fn first_spellings<'a>(
    texts: impl Iterator<Item = &'a str>,
    meter: &mut Meter,
) -> Result<Vec<LabelId>, Error> {
    let (mut values, mut first) = (Values::default(), FxHashMap::default());
    let spelling = |(text, label): (&'a str, LabelId)| {
        meter.spend(text.len())?;
        Ok(*first.entry(values.parse_label(text).ok_or(text)).or_insert(label))
    };
    texts.zip((0..).map(LabelId::new)).map(spelling).collect()
}

/// Numbers the distinct rows of `columns`, each of which has an entry for each of `count` states.
fn distinct_rows<C: Iterator<Item = Id<Value>>>(
    count: usize,
    columns: impl Iterator<Item = C>,
    meter: &mut Meter,
) -> Result<Vec<u32>, Error> {
    let mut classes = vec![0; count];
    for column in columns {
        let mut finer = Interner::default();
        classes
            .iter_mut()
            .zip(column)
            .for_each(|(class, value)| *class = finer.add((*class, value)).to_u32());
        meter.spend(count)?;
    }
    Ok(classes)
}

fn column(parameter: &Parameter, values: &mut Values) -> Vec<Id<Value>> {
    let domain = parameter.parsed_domain(values);
    parameter.values.iter().map(|&index| domain[index as usize]).collect()
}

impl Model {
    /// The smallest bisimilar model: one state for each class of reachable states, numbered as a
    /// search from the initial one finds them. States whose parameters differ stay apart, so see
    /// [`Self::without_parameters`].
    pub fn minimized(&self, budget: &Budget) -> Result<Model, Error> {
        let (meter, mut values) = (&mut Meter::new(budget), Values::default());
        let same = first_spellings(self.labels(), meter)?;
        let columns =
            self.parameters.iter().map(|parameter| column(parameter, &mut values).into_iter());
        let classes = distinct_rows(self.stored_states(), columns, meter)?;
        let incoming = self.outgoing.reversed(budget.thread_count());
        let partition = Partition::coarsest(
            &incoming,
            |edge| same[edge.label.index()].to_u32(),
            &classes,
            meter,
        )?;
        drop(incoming);

        let (mut numbers, mut kept) = (vec![None; partition.block_count()], vec![self.initial]);
        numbers[partition.block_of(self.initial).index()] = Some(Id::new(0));
        let (texts, mut labels, mut new_labels) =
            (Vec::from_iter(self.labels()), Labels::default(), vec![None; same.len()]);
        let (mut outgoing, mut row) = (Adjacency::default(), Vec::new());
        while let Some(&state) = kept.get(outgoing.row_count()) {
            row.extend(self.outgoing[state].iter().map(|edge| {
                let label = same[edge.label.index()].index();
                let state =
                    *numbers[partition.block_of(edge.state).index()].get_or_insert_with(|| {
                        kept.push(edge.state);
                        StateId::new(kept.len() - 1)
                    });
                Edge {
                    label: *new_labels[label].get_or_insert_with(|| labels.add(texts[label])),
                    state,
                }
            }));
            meter.spend(row.len() + 1)?;
            row.sort_unstable_by_key(|edge| (edge.state, edge.label));
            row.dedup();
            outgoing.push_row(row.drain(..));
        }
        let parameters = self.parameters.iter().map(|Parameter { name, sort, domain, values }| {
            let values = kept.iter().map(|&state| values[state.index()]).collect();
            Parameter { name: name.clone(), sort: sort.clone(), domain: domain.clone(), values }
        });
        Ok(Model::from_parts(self.name.clone(), outgoing, labels, parameters.collect()))
    }

    /// Compares the initial states for strong bisimilarity, with the parameters that both models have.
    ///
    /// ```
    /// use munu::{Budget, Model};
    ///
    /// let (lift, budget) = (Model::open("examples/lift.aut")?, Budget::new());
    /// assert!(lift.compare(&lift.minimized(&budget)?, &budget)?.bisimilar);
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn compare(&self, other: &Model, budget: &Budget) -> Result<Comparison, Error> {
        let meter = &mut Meter::new(budget);
        let pair = Pair::new([self, other], meter)?;
        let mut warnings =
            Vec::from_iter([(self, other), (other, self)].into_iter().filter_map(unshared));
        let bisimilar =
            pair.partition.separating_round(pair.initials[0], pair.initials[1]).is_none();
        let difference =
            match (!bisimilar).then(|| distinguish::difference(&pair, meter)).transpose() {
                Err(error) if error.kind() == ErrorKind::Limit => {
                    warnings.push(Diagnostic::new(format!(
                        "no formula for the difference: {}",
                        error.diagnostic().message()
                    )));
                    None
                }
                found => found?,
            };
        Ok(Comparison { bisimilar, difference, warnings })
    }
}

fn unshared((model, other): (&Model, &Model)) -> Option<Diagnostic> {
    let alone = model.parameters.iter().find(|own| other.parameter(&own.name).is_none())?;
    let message = format!(
        "parameters that {} lacks, such as {}, are not compared",
        other.name,
        quote(&alone.name)
    );
    Some(Diagnostic::new(message).in_file(&model.name))
}

/// Two models as one graph, and its coarsest bisimulation.
struct Pair<'a> {
    models: [&'a Model; 2],
    initials: [StateId; 2],
    outgoing: Adjacency<StateId, Edge>,
    labels: Vec<&'a str>,
    values: Values,
    /// The parameters that both have, each with its value in every state.
    shared: Vec<(&'a str, Vec<Id<Value>>)>,
    partition: Partition<StateId>,
}

impl<'a> Pair<'a> {
    fn new(models @ [left, right]: [&'a Model; 2], meter: &mut Meter) -> Result<Self, Error> {
        let (budget, states) = (meter.budget(), left.stored_states() + right.stored_states());
        budget.check_size(states as u64, "states")?;
        budget.check_size(left.transition_count() + right.transition_count(), "transitions")?;
        let labels = Vec::from_iter(left.labels().chain(right.labels()));
        let (same, mut outgoing) =
            (first_spellings(labels.iter().copied(), meter)?, Adjacency::default());
        for (model, same) in [(left, &same[..]), (right, &same[left.labels().len()..])] {
            let first = StateId::new(outgoing.row_count());
            for row in model.outgoing.rows() {
                outgoing.push_row(row.iter().map(|edge| Edge {
                    label: same[edge.label.index()],
                    state: StateId::new(first.index() + edge.state.index()),
                }));
            }
        }
        let mut values = Values::default();
        let shared = left.parameters.iter().filter_map(|own| {
            let both =
                [own, right.parameter(&own.name)?].map(|parameter| column(parameter, &mut values));
            Some((&*own.name, both.concat()))
        });
        let shared = Vec::from_iter(shared);
        let classes =
            distinct_rows(states, shared.iter().map(|(_, column)| column.iter().copied()), meter)?;
        let partition = Partition::coarsest(
            &outgoing.reversed(budget.thread_count()),
            |edge| edge.label.to_u32(),
            &classes,
            meter,
        )?;
        let initials = [left.initial, StateId::new(left.stored_states() + right.initial.index())];
        Ok(Pair { models, initials, outgoing, labels, values, shared, partition })
    }
}
