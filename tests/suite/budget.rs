//! Timeouts and cancelling, for the jobs of the library.

use std::sync::{Arc, Barrier, Once};
use std::thread::{self, sleep};
use std::time::{Duration, Instant};

use munu::{Budget, Checker, Class, Collapse, Error, ErrorKind, Order, Reasoner, Solver};

use crate::support::{assert_contains, ltl, path, property, read_game};

const TIMEOUT: Duration = Duration::from_millis(100);
const OFTEN: &str = "nu X. mu Y. (<a>X || <b>Y)";

/// Makes `call` once a timeout that was set before has passed.
#[track_caller]
fn assert_gets_the_whole_timeout<T>(call: impl FnOnce() -> Result<T, Error>) {
    sleep(TIMEOUT);
    let started = Instant::now();
    // On a slow machine the call may run out of time, but only after it has had all of it.
    if let Err(error) = call() {
        assert!(started.elapsed() >= TIMEOUT, "{error}");
    }
}

#[track_caller]
fn assert_stopped<T>(result: Result<T, Error>, cause: &str) {
    let Err(error) = result else { panic!("the job has not stopped") };
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_contains(error, cause);
}

#[test]
fn a_checker_starts_its_timeout_at_each_call() {
    let model = path(&["a", "b"]);
    let checker = Checker::new(&model).budget(Budget::new().timeout(TIMEOUT));
    let often = property(OFTEN);
    assert_gets_the_whole_timeout(|| checker.check(&often));
    assert_gets_the_whole_timeout(|| checker.vacuity(&often));

    // A slow machine may need several attempts to get as far as the call that is tested.
    let explain = |_| checker.prepare(&often).ok()?.explain().ok();
    let evidence = (0..10).find_map(explain).unwrap();
    assert_gets_the_whole_timeout(|| evidence.certify());

    let solve = |_| checker.prepare(&often).ok().filter(|query| query.game().is_ok());
    let mut query = (0..10).find_map(solve).unwrap();
    assert_gets_the_whole_timeout(|| query.solve());
    assert_gets_the_whole_timeout(|| query.game());
    assert_gets_the_whole_timeout(|| query.explain());
}

#[test]
fn a_reasoner_starts_its_timeout_at_each_question() {
    let reasoner = Reasoner::new().budget(Budget::new().timeout(TIMEOUT));
    let often = property(OFTEN);
    let never = property("[true]false");
    assert_gets_the_whole_timeout(|| reasoner.witness(&often));
    assert_gets_the_whole_timeout(|| reasoner.counterexample(&often, &never));
    assert_gets_the_whole_timeout(|| reasoner.difference(&ltl("G F a"), &ltl("F G a")));
    assert_gets_the_whole_timeout(|| reasoner.disjunctive(&often));
    assert_gets_the_whole_timeout(|| reasoner.separate(&often, &never));
}

#[test]
fn an_order_starts_its_timeout_at_each_question() {
    let larger = property("a && (b || c)");
    let smaller = property("a && b || a && c");
    // `decide` itself borrows the budget, so a slow machine may need several attempts.
    let decide = |lower, upper| {
        let attempt = |_| Order::decide(lower, upper, &Budget::new().timeout(TIMEOUT)).ok();
        (0..10).find_map(attempt).unwrap()
    };
    let valid = decide(&smaller, &larger);
    let invalid = decide(&larger, &smaller);
    assert_gets_the_whole_timeout(|| valid.interpolant());
    assert_gets_the_whole_timeout(|| invalid.holds_if_distributive());
    assert_gets_the_whole_timeout(|| invalid.refutation());
}

#[test]
fn a_total_timeout_never_starts_again() {
    let reasoner = Reasoner::new().budget(Budget::new().total_timeout(TIMEOUT));
    sleep(TIMEOUT);
    assert_stopped(reasoner.witness(&property(OFTEN)), "no answer within");
}

#[test]
fn a_cancelled_budget_stops_every_kind_of_job() {
    let budget = Budget::new();
    let model = path(&["a", "b"]);
    let checker = Checker::new(&model).budget(budget.clone());
    let reasoner = Reasoner::new().budget(budget.clone());
    let collapse = Collapse::new().budget(budget.clone());
    let game = read_game("0 2 0 0;").unwrap();
    let often = property(OFTEN);
    let term = property("a && b");

    budget.cancel();
    assert_stopped(checker.check(&often), "cancelled");
    assert_stopped(reasoner.witness(&often), "cancelled");
    assert_stopped(collapse.over(&often, Class::Fvs(1)), "cancelled");
    assert_stopped(game.solve(Solver::Auto, &budget), "cancelled");
    assert_stopped(model.minimized(&budget), "cancelled");
    assert_stopped(Order::decide(&term, &term, &budget), "cancelled");
}

#[test]
fn another_thread_cancels_a_running_job() {
    // At its first report of progress, the job waits until the other thread has cancelled it.
    let barrier = Arc::new(Barrier::new(2));
    let barrier_of_job = Arc::clone(&barrier);
    let once = Once::new();
    let budget = Budget::new().on_progress(move |_| {
        once.call_once(|| {
            barrier_of_job.wait();
            barrier_of_job.wait();
        });
    });
    let handle = budget.clone();
    thread::spawn(move || {
        barrier.wait();
        handle.cancel();
        barrier.wait();
    });

    let game = read_game("0 2 0 1; 1 1 1 0;").unwrap();
    assert_stopped(game.solve(Solver::Auto, &budget), "cancelled");
}
