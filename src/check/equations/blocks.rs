//! Divides equations into blocks, lowers their priorities, and picks the cheapest method for each block.

use super::{Equation, EquationId, Equations, Operand, stays_in_block};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, IdVec, Pool};
use crate::base::graph::{ComponentSearch, Graph, Nesting};
use crate::base::text::Error;
use crate::game::Player;

/// The number of a block in solving order.
pub(in crate::check) type BlockId = u32;
/// The equations of each block.
pub(super) type Blocks = Adjacency<BlockId, EquationId>;

/// The search of a one-player block takes a pass for each priority that favours the player. With more
/// priorities than this, and more than the model has states, the parity solver is likely to be faster.
const FEW_PRIORITIES: usize = 16;

/// The cheapest way to solve a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::check) enum Method {
    /// The block is one equation, on no cycle.
    Direct,
    /// Only this player has a choice within the block.
    OnePlayer(Player),
    /// This player loses every cycle, and so must reach an exit.
    Reachability(Player),
    Parity,
}

/// Gives each equation its block, its slot and its lowered priority. Returns the blocks in solving
/// order, and their methods.
pub(super) fn divide(
    equations: &mut Pool<Equation>,
    state_count: usize,
    meter: &mut Meter,
) -> Result<(Blocks, IdVec<BlockId, Method>), Error> {
    let mut graph = Adjacency::<EquationId>::default();
    for equation in equations.items() {
        graph.push_row(equation.variables());
    }
    let nesting = Nesting::new(&graph, |_| true, |id| equations[id].original_priority, meter)?;
    let priority_of_head = |id| nesting.level(id).filter(|_| nesting.is_head(id));
    let mut search = ComponentSearch::default();
    let blocks = search.components(&graph, [Equations::INITIAL], |_| true, meter)?;

    for (block, members) in blocks.iter() {
        // Every cycle passes a head, so the other equations may share the lowest priority.
        let lowest = members.iter().filter_map(|&id| priority_of_head(id)).min().unwrap_or(0);
        for (&id, slot) in members.iter().zip(0..) {
            let equation = &mut equations[id];
            equation.priority = priority_of_head(id).unwrap_or(lowest);
            equation.block = block;
            equation.slot = slot;
        }
    }

    let mut methods = IdVec::default();
    for members in blocks.rows() {
        if graph.is_cyclic(members) {
            methods.add(method_for_cyclic(equations, members, state_count));
        } else {
            methods.add(Method::Direct);
        }
    }
    Ok((blocks, methods))
}

fn method_for_cyclic(
    equations: &Pool<Equation>,
    members: &[EquationId],
    state_count: usize,
) -> Method {
    let priorities = members.iter().map(|&id| equations[id].priority);
    let lowest = priorities.clone().min().unwrap_or(0);
    let highest = priorities.max().unwrap_or(0);

    let has_few_priorities = ((highest - lowest) as usize) < FEW_PRIORITIES.max(state_count);
    if has_few_priorities {
        for player in [Player::Even, Player::Odd] {
            if !has_choice(player.opponent(), equations, members) {
                return Method::OnePlayer(player);
            }
        }
    }
    if lowest == highest {
        Method::Reachability(Player::favoured_by(lowest).opponent())
    } else {
        Method::Parity
    }
}

/// Whether `player` may have several moves within the block. One modality is enough for that.
fn has_choice(player: Player, equations: &Pool<Equation>, members: &[EquationId]) -> bool {
    let mut owned = members.iter().map(|&id| &equations[id]).filter(|it| it.owner == player);
    owned.any(|equation| {
        let operands = equation.operands.iter();
        let mut inner = operands.filter(|&&operand| stays_in_block(equations, equation, operand));
        let is_forced =
            matches!(inner.next(), Some(Operand::Variable(_))) && inner.next().is_none();
        !is_forced
    })
}
