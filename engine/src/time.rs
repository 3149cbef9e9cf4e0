//! Time zones, as the host knows them.

use chrono::{DateTime, FixedOffset, NaiveDateTime, Utc};

use crate::Host;

/// An instant as seen in an IANA zone, or in the local one. `None` for an unknown zone.
pub fn in_zone(host: &dyn Host, instant: DateTime<Utc>, zone: Option<&str>) -> Option<DateTime<FixedOffset>> {
    // The host's calendar library is slow, compared with a step.
    crate::budget::afford(200);
    Some(instant.with_timezone(&FixedOffset::east_opt(host.utc_offset(zone, instant.timestamp())?)?))
}

pub fn local_now(host: &dyn Host) -> DateTime<FixedOffset> {
    let now = host.now();
    in_zone(host, now, None).unwrap_or(now.fixed_offset())
}

/// The instant at which local clocks show `clock`.
pub fn from_local(host: &dyn Host, clock: NaiveDateTime) -> Option<DateTime<FixedOffset>> {
    let guess = clock.and_local_timezone(*in_zone(host, clock.and_utc(), None)?.offset()).single()?;
    clock.and_local_timezone(*in_zone(host, guess.to_utc(), None)?.offset()).single()
}
