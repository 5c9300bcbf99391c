//! Faults seeded into the engine and the reference, to show that the fuzzer and the tests find
//! them. Only test builds have them.

/// Does the wrong thing here, in a thread that has switched on the fault of this name.
macro_rules! seed {
    ($name:literal, $wrong:expr) => {
        #[cfg(test)]
        if crate::seeded::ACTIVE.get() == $name {
            $wrong;
        }
    };
}

#[cfg(test)]
thread_local! {
    pub static ACTIVE: std::cell::Cell<&'static str> = const { std::cell::Cell::new("") };
}

/// Asserts that each test, which passes as the code stands, fails with its fault switched on.
#[cfg(test)]
pub fn assert_caught(faults: &[(&'static str, fn())]) {
    for &(fault, test) in faults {
        ACTIVE.set(fault);
        let outcome = std::panic::catch_unwind(test);
        ACTIVE.set("");
        assert!(outcome.is_err(), "no test fails with the fault: {fault}");
    }
}
