//! A progress bar on standard error, which appears only once the work has proved long.

use std::io::IsTerminal;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use munu::Progress;

/// The bar appears after this time, and is then drawn again at each interval.
const DELAY: Duration = Duration::from_millis(500);
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);

#[derive(Default)]
struct State {
    latest: Option<Progress>,
    stage_started: Option<Instant>,
    shown: Option<ProgressBar>,
    is_stopped: bool,
}

/// A handle on the bar, which the library's threads update and a thread of its own draws.
#[derive(Clone, Default)]
pub struct Bar(Arc<Mutex<State>>);

impl Bar {
    /// A bar that is never shown, unless standard error is a terminal.
    pub fn start() -> Bar {
        let bar = Bar::default();
        let started = Instant::now();
        if std::io::stderr().is_terminal() {
            let shared = bar.clone();
            // The work can do without a bar if there is no thread for it.
            let _ = thread::Builder::new().spawn(move || {
                thread::sleep(DELAY);
                while !shared.state().is_stopped {
                    shared.redraw(started);
                    thread::sleep(REDRAW_INTERVAL);
                }
            });
        }
        bar
    }

    pub fn update(&self, progress: Progress) {
        let mut state = self.state();
        let previous = state.latest.replace(progress);
        if previous.is_none_or(|previous| previous.stage != progress.stage) {
            state.stage_started = Some(Instant::now());
        }
    }

    /// The time since the latest stage began.
    pub fn stage_time(&self) -> Duration {
        self.state().stage_started.map(|started| started.elapsed()).unwrap_or_default()
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        let mut state = self.state();
        if let Some(shown) = state.shown.take() {
            shown.finish_and_clear();
        }
        print()
    }

    /// Takes the bar off the screen for good.
    pub fn stop(&self) {
        self.state().is_stopped = true;
        self.suspend(|| ());
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn redraw(&self, started: Instant) {
        let mut state = self.state();
        if state.is_stopped {
            return;
        }
        let Some(progress) = state.latest else { return };
        let template = match progress.total {
            Some(_) => "{spinner} {msg} [{bar:30}] {percent:>3}%  {elapsed}",
            None => "{spinner} {msg}  {elapsed}",
        };
        let stage_time = state.stage_started.unwrap_or(started).elapsed();
        let bar = state
            .shown
            .get_or_insert_with(|| ProgressBar::no_length().with_elapsed(started.elapsed()));
        if let Ok(style) = ProgressStyle::with_template(template) {
            bar.set_style(style.progress_chars("=> "));
        }
        bar.update(|drawn| {
            drawn.set_len(progress.total.unwrap_or(0));
            drawn.set_pos(progress.done);
        });
        bar.set_message(message(progress, stage_time));
    }
}

/// The stage, with the counts and the rate of an exploration.
fn message(progress: Progress, stage_time: Duration) -> String {
    let (Some(transitions), Some(depth)) = (progress.transitions, progress.depth) else {
        return progress.stage.to_owned();
    };
    let rate = progress.done as f64 / stage_time.max(REDRAW_INTERVAL).as_secs_f64();
    format!(
        "{}: {} states, {} transitions, depth {}, {} states/s",
        progress.stage,
        HumanCount(progress.done),
        HumanCount(transitions),
        HumanCount(depth),
        HumanCount(rate as u64),
    )
}
