//! Real time, as a playing preview needs it.

use std::time::{Duration, Instant};

/// A page that was hidden goes on where it was, and does not jump.
const LONGEST_STEP: Duration = Duration::from_millis(500);

pub(super) struct Clock {
    last_frame: Instant,
    /// When the last frame should have begun. Counting from it keeps late wake-ups from adding up.
    last_due: Instant,
    /// The date that a page told us, and when.
    date: ([f64; 4], Instant),
}

impl Clock {
    pub(super) fn new() -> Clock {
        let now = Instant::now();
        Clock { last_frame: now, last_due: now, date: ([0.0; 4], now) }
    }

    pub(super) fn resume(&mut self) {
        self.last_frame = Instant::now();
        self.last_due = self.last_frame;
    }

    pub(super) fn next_frame(&self, rate: u32) -> Instant {
        self.last_due + Duration::from_secs(1) / rate
    }

    /// Begins a frame, and gives the seconds since the last one.
    pub(super) fn tick(&mut self, rate: u32) -> f64 {
        let (now, due) = (Instant::now(), self.next_frame(rate));
        self.last_due = if now > due + Duration::from_secs(1) / rate { now } else { due };
        (now - std::mem::replace(&mut self.last_frame, now)).min(LONGEST_STEP).as_secs_f64()
    }

    pub(super) fn set_date(&mut self, date: [f64; 4]) {
        self.date = (date, Instant::now());
    }

    /// The year, the month, the day, and the seconds since midnight.
    pub(super) fn date(&self) -> [f64; 4] {
        let ([year, month, day, seconds], told) = self.date;
        [year, month, day, (seconds + told.elapsed().as_secs_f64()) % 86_400.0]
    }
}
