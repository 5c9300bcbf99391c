use super::*;

fn samples() -> Vec<BigRational> {
    let edge = BigInt::from(i64::MAX);
    let sizes =
        [1.into(), 6.into(), 15.into(), BigInt::one() << 32, &edge - 1, &edge + 1, &edge * 6, edge];
    let mut all = vec![BigRational::default()];
    for (n, d) in sizes.iter().flat_map(|n| sizes.iter().map(move |d| (n, d))) {
        all.extend([BigRational::new(n.clone(), d.clone()), BigRational::new(-n, d.clone())]);
    }
    all
}

#[test]
fn the_gcd_of_long_numbers_is_the_librarys() {
    for k in 1..150 {
        let common = BigInt::from(7).pow(k / 2);
        let a = (BigInt::from(-3).pow(2 * k + k % 2) + 1) * &common;
        let b = (BigInt::from(5).pow(k + 40) - 1) * &common;
        assert_eq!(big_gcd(&a, &b), a.gcd(&b));
    }
}

#[test]
fn agrees_with_big_rationals_around_the_machine_limits() {
    let all = samples();
    for a in &all {
        let x = Rational::from(a.clone());
        assert_eq!(
            (x.floor(), x.ceil(), x.abs()),
            (a.floor().into(), a.ceil().into(), a.abs().into())
        );
        assert_eq!((x.to_string(), Some(x.to_f64())), (a.to_string(), a.to_f64()));
        assert_eq!(
            Rational::from_f64(x.to_f64()),
            BigRational::from_float(x.to_f64()).map(Rational::from)
        );
        for b in &all {
            let y = Rational::from(b.clone());
            assert_eq!(
                (&x + &y, &x - &y, &x * &y),
                ((a + b).into(), (a - b).into(), (a * b).into())
            );
            assert_eq!(x.checked_div(&y), (!y.is_zero()).then(|| (a / b).into()));
            assert_eq!(x.cmp(&y), a.cmp(b));
            assert_eq!(
                x.plus_products([(&x, &y), (&y, &y)].into_iter()),
                (a + a * b + b * b).into()
            );
            assert_eq!(y.plus_product(&x, &-Rational::ONE), (b - a).into());
        }
    }
}
