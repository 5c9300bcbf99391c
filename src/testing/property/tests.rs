//! The runner finds a false property, shrinks it, and repeats itself.

use super::*;

fn failure(run: fn()) -> String {
    *catch_unwind(run).unwrap_err().downcast::<String>().unwrap()
}

#[test]
fn an_arbitrary_case_shrinks() {
    let message = failure(|| {
        Property::cases(100).check(|bytes: &Vec<u8>| assert!(bytes.iter().all(|&it| it < 7)));
    });
    assert!(message.ends_with("Smallest case: [7]"), "{message}");
}

#[test]
fn a_case_built_from_dice_shrinks() {
    let message = failure(|| {
        Property::cases(100).roll(|dice| {
            let list: Vec<i64> = (0..dice.below(9)).map(|_| dice.within(0..100)).collect();
            assert!(list.iter().all(|&it| it < 50), "got {list:?}");
        });
    });
    assert!(message.contains("got [50]"), "{message}");
}

#[test]
fn the_seed_decides_the_cases() {
    let throws = |seed| {
        let property = Property { length: Length::Cases(20), seed: 0 }.seed(seed);
        property.roll(|dice| (dice.one_in(2), dice.pick(&[1, 2]), dice.shuffled(&[1, 2, 3])))
    };
    assert_eq!(throws(1).len(), 20);
    assert_eq!(throws(1), throws(1));
    assert_ne!(throws(1), throws(2));
}

#[test]
fn the_scale_is_a_factor_or_a_time() {
    assert_eq!(Length::Cases(3).scaled("20"), Length::Cases(60));
    assert_eq!(Length::Cases(3).scaled("90s"), Length::Time(Duration::from_secs(90)));
    assert!(!Property::seconds(0).roll(|dice| dice.below(2)).is_empty());
}
