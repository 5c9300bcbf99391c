//! The memory that a solver holds. A limit on address space would stop a build with a sanitizer,
//! which reserves terabytes, and would turn a large case into a crash.

use std::fs;

/// Of a process and its descendants, by Linux's `/proc`. Elsewhere it is 0.
pub fn resident_bytes(process: u32) -> u64 {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
    let kibibytes = line.and_then(|line| line.split_whitespace().next()?.parse::<u64>().ok());
    kibibytes.unwrap_or(0) * 1024 + children(process).into_iter().map(resident_bytes).sum::<u64>()
}

fn children(process: u32) -> Vec<u32> {
    let threads = fs::read_dir(format!("/proc/{process}/task")).into_iter().flatten().flatten();
    let lists = threads.filter_map(|it| fs::read_to_string(it.path().join("children")).ok());
    lists
        .collect::<Vec<_>>()
        .join(" ")
        .split_whitespace()
        .filter_map(|id| id.parse().ok())
        .collect()
}
