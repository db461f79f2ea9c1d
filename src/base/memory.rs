//! How much memory the system has left for this program, as far as Linux tells it.

use std::fs::read_to_string;

/// The limit of a container, in the two versions of control groups.
const CONTAINER_LIMITS: [&str; 2] =
    ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"];

/// `None` on a system that does not tell.
pub(super) fn available_bytes() -> Option<u64> {
    let mut bytes = number_after("MemAvailable:", "/proc/meminfo")?.saturating_mul(1024);
    for path in CONTAINER_LIMITS {
        if let Some(limit) = number_after("", path) {
            bytes = bytes.min(limit);
        }
    }
    Some(bytes)
}

/// The number on the first line of a file that starts with `key`.
fn number_after(key: &str, path: &str) -> Option<u64> {
    let text = read_to_string(path).ok()?;
    let rest = text.lines().find_map(|line| line.strip_prefix(key))?;
    rest.split_whitespace().next()?.parse().ok()
}
