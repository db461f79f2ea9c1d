use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::base::budget::Budget;
use crate::game::Game;
use crate::game::Player::{Even, Odd};
use crate::game::solvers::explicit_arena::ExplicitArena;

fn vertex(index: usize) -> VertexId {
    VertexId::new(index)
}

/// A game from the owner and the successors of each vertex. Priorities play no part here.
fn game_of(rows: &[(Player, Vec<usize>)]) -> Game {
    let mut game = Game::empty();
    for (owner, successors) in rows {
        game.push(0, *owner, successors.iter().copied().map(vertex));
    }
    game
}

/// Even can move from 1 to 0. Odd can move from 2 to 1, or escape to the cycle of 3 and 4.
fn small_game() -> Game {
    game_of(&[
        (Even, vec![1]),
        (Even, vec![2, 0]),
        (Odd, vec![1, 3]),
        (Odd, vec![4]),
        (Odd, vec![3]),
    ])
}

fn open_regions(game: &Game) -> Regions {
    Regions::new(game.indices().len(), Strategies::Record)
}

fn attract_until(regions: &mut Regions, game: &Game, enough: impl FnMut(&Regions) -> bool) {
    let budget = Budget::new();
    let arena = ExplicitArena::new(game, &budget);
    regions.attract(&arena, &mut Meter::new(&budget), enough).unwrap();
}

fn attract(regions: &mut Regions, game: &Game) {
    attract_until(regions, game, |_| false);
}

fn winners(regions: &Regions) -> Vec<Option<Player>> {
    regions.marks.ids().map(|vertex| regions.winner(vertex)).collect()
}

#[test]
fn claims_go_on_the_trail_and_awards_do_not() {
    let mut regions = Regions::new(4, Strategies::Record);
    regions.claim(vertex(2), Odd);
    regions.award(vertex(1), Even);
    regions.claim_with_move(vertex(0), Even, vertex(3));

    assert_eq!(winners(&regions), [Some(Even), Some(Even), Some(Odd), None]);
    assert_eq!(regions.trail(), [vertex(2), vertex(0)]);
    assert!(regions.is_claimed_since(1, vertex(0), Even));
    assert!(!regions.is_claimed_since(1, vertex(0), Odd));
    assert!(!regions.is_claimed_since(1, vertex(2), Odd));
    assert_eq!(regions.into_moves()[0], vertex(3));
}

#[test]
fn moves_take_no_memory_unless_they_are_recorded() {
    let mut regions = Regions::new(2, Strategies::Skip);
    regions.claim_with_move(vertex(0), Even, vertex(1));
    assert_eq!(regions.strategies(), Strategies::Skip);
    assert_eq!(regions.into_moves(), []);
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "decided twice")]
fn a_second_claim_is_caught() {
    let mut regions = Regions::new(1, Strategies::Skip);
    regions.claim(vertex(0), Even);
    regions.claim(vertex(0), Odd);
}

#[test]
fn a_hidden_vertex_is_no_escape_and_is_not_attracted() {
    let game = small_game();
    let mut regions = open_regions(&game);
    regions.claim(vertex(0), Even);
    attract(&mut regions, &game);
    assert_eq!(winners(&regions), [Some(Even), Some(Even), None, None, None]);

    regions.hide_from(0);
    regions.hide_all_open();
    assert!(game.indices().all(|vertex| !regions.is_in_play(vertex)));
    assert_eq!(regions.trail(), []);

    regions.open(&[vertex(1), vertex(2)]);
    regions.claim(vertex(1), Even);
    attract(&mut regions, &game);
    assert_eq!(winners(&regions), [None, Some(Even), Some(Even), None, None]);
}

#[test]
fn reopening_keeps_earlier_claims_and_those_of_one_player() {
    let mut regions = Regions::new(5, Strategies::Skip);
    for (index, player) in [Even, Even, Odd, Even, Odd].into_iter().enumerate() {
        regions.claim(vertex(index), player);
    }
    regions.reopen(1, Odd);

    assert_eq!(winners(&regions), [Some(Even), None, Some(Odd), None, Some(Odd)]);
    assert_eq!(regions.trail(), [vertex(0), vertex(2), vertex(4)]);
    assert!((0..3).all(|place| regions.is_consistent_at(place)));
    assert!(regions.is_open(vertex(1)) && !regions.is_in_play(vertex(2)));
}

#[test]
fn a_reopened_vertex_counts_its_escapes_afresh() {
    let game = small_game();
    let mut regions = open_regions(&game);
    regions.claim(vertex(0), Even);
    // The place of this vertex on the trail is 1, which must not be read as one escape.
    regions.claim(vertex(2), Even);
    regions.reopen(1, Odd);
    regions.claim(vertex(1), Even);
    attract(&mut regions, &game);
    assert!(regions.is_open(vertex(2)));
}

#[test]
fn attraction_pauses_and_goes_on() {
    // Each vertex moves to the one before it.
    let rows: Vec<_> = (0..10).map(|index| (Odd, vec![(index + 9) % 10])).collect();
    let game = game_of(&rows);
    let mut regions = open_regions(&game);
    regions.claim(vertex(0), Even);
    attract_until(&mut regions, &game, all_decided([vertex(3), vertex(1)].into_iter()));
    assert_eq!(regions.trail().len(), 4);
    attract(&mut regions, &game);
    assert_eq!(winners(&regions), [Some(Even); 10]);
}

/// What a vertex is before the attractor runs.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    Open,
    Target,
    Hidden,
}

/// The attractor by its definition, as a least fixpoint. The opponent needs a move to be forced.
fn naive_attractor(game: &Game, roles: &IdVec<VertexId, Role>, player: Player) -> Vec<VertexId> {
    let with_role = |role| roles.ids().filter(move |&vertex| roles[vertex] == role);
    let mut attractor: Vec<VertexId> = with_role(Role::Target).collect();
    loop {
        let is_attracted = |source: VertexId| {
            let mut moves = game.successors[source].to_vec();
            // The arena leaves out self-loops.
            moves.retain(|&target| target != source && roles[target] != Role::Hidden);
            let entering = moves.iter().filter(|target| attractor.contains(target)).count();
            entering > 0 && (game.owner_at(source) == player || entering == moves.len())
        };
        let mut outside = with_role(Role::Open).filter(|vertex| !attractor.contains(vertex));
        match outside.find(|&vertex| is_attracted(vertex)) {
            Some(vertex) => attractor.push(vertex),
            None => return attractor,
        }
    }
}

fn players() -> impl Strategy<Value = Player> {
    prop_oneof![Just(Even), Just(Odd)]
}

/// Some of these games are larger than a batch of the attractor.
fn games_with_roles() -> impl Strategy<Value = (Game, Vec<Role>)> {
    (1..3 * BATCH).prop_flat_map(|size| {
        let rows = vec((players(), vec(0..size, 0..4)), size);
        let role =
            prop_oneof![3 => Just(Role::Open), 2 => Just(Role::Target), 1 => Just(Role::Hidden)];
        (rows.prop_map(|rows| game_of(&rows)), vec(role, size))
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn attraction_agrees_with_its_definition(
        (game, roles) in games_with_roles(),
        player in players(),
    ) {
        let roles = IdVec::from(roles);
        let mut regions = open_regions(&game);
        for (vertex, role) in roles.iter() {
            match role {
                Role::Open => {}
                Role::Target => regions.claim(vertex, player),
                Role::Hidden => regions.hide(&[vertex]),
            }
        }
        let targets = regions.trail().len();
        attract(&mut regions, &game);

        let attractor = naive_attractor(&game, &roles, player);
        for vertex in game.indices() {
            prop_assert_eq!(regions.winner(vertex), attractor.contains(&vertex).then_some(player));
        }
        // The recorded moves lead down the trail, and so to a target.
        for (place, &vertex) in regions.trail().iter().enumerate().skip(targets) {
            if game.owner_at(vertex) == player {
                let chosen = regions.chosen(vertex);
                prop_assert!(game.successors[vertex].contains(&chosen));
                prop_assert!(regions.trail()[..place].contains(&chosen));
            }
        }
    }
}
