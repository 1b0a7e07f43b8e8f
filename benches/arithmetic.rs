//! Five workloads of exact arithmetic, beside stock `num-rational`. The results are compared first.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use mekso::{Engine, Expr, Rational};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

type Grid = Vec<Vec<BigRational>>;

const TERMS: i64 = 3000;
const FACTORIAL: i64 = 100_000;
const PRODUCT_SIZE: usize = 50;
const HILBERT_SIZE: usize = 50;
const SMALL_OPERATIONS: i64 = 1_000_000;

fn ratio(numerator: i64, denominator: i64) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

fn grid(size: usize, mut entry: impl FnMut(usize, usize) -> BigRational) -> Grid {
    (0..size).map(|row| (0..size).map(|column| entry(row, column)).collect()).collect()
}

fn matrix(grid: &Grid) -> Expr {
    Expr::matrix(grid.iter().map(|row| Expr::array(row.iter().cloned().map(Expr::from))))
}

/// The rationals of a result, row after row.
fn entries(expr: &Expr) -> Vec<BigRational> {
    expr.elements().map_or_else(
        || expr.to_rational().into_iter().collect(),
        |parts| parts.iter().flat_map(entries).collect(),
    )
}

fn stock_product(a: &Grid, b: &Grid) -> Grid {
    grid(a.len(), |row, column| a[row].iter().zip(b).map(|(left, line)| left * &line[column]).sum())
}

/// Gauss-Jordan elimination. No pivot of a Hilbert matrix is zero.
fn stock_inverse(matrix: &Grid) -> Grid {
    let size = matrix.len();
    let identity = grid(size, |row, column| ratio(i64::from(row == column), 1));
    let mut rows: Grid =
        matrix.iter().zip(identity).map(|(row, unit)| [row.clone(), unit].concat()).collect();
    for place in 0..size {
        let pivot: Vec<BigRational> = rows[place].iter().map(|entry| entry / &rows[place][place]).collect();
        for row in &mut rows {
            let factor = row[place].clone();
            row.iter_mut()
                .zip(&pivot)
                .filter(|(_, by)| !by.is_zero())
                .for_each(|(entry, by)| *entry -= &factor * by);
        }
        rows[place] = pivot;
    }
    rows.into_iter().map(|row| row[size..].to_vec()).collect()
}

fn beside_stock(criterion: &mut Criterion, name: &str, expr: &Expr, stock: impl Fn() -> Vec<BigRational>) {
    let engine = Engine::default();
    assert_eq!(engine.simplify(expr).value.as_ref().map(entries), Some(stock()), "{name}");
    let mut group = criterion.benchmark_group(name);
    group.bench_function("mekso", |bencher| bencher.iter(|| engine.simplify(black_box(expr))));
    group.bench_function("num-rational", |bencher| bencher.iter(&stock));
}

fn large(criterion: &mut Criterion) {
    let k = || Expr::variable("k");
    let harmonic = Expr::call("sum", [Expr::from(1) / k(), k(), 1.into(), TERMS.into()]);
    beside_stock(criterion, "harmonic sum", &harmonic, || vec![(1..=TERMS).map(|k| ratio(1, k)).sum()]);

    // Multiplying ratios would take a gcd at each step, so the stock side gets plain integers.
    let factorial =
        || vec![(1..=FACTORIAL).fold(BigInt::one(), |product, k| product * BigInt::from(k)).into()];
    beside_stock(criterion, "factorial", &Expr::call("factorial", [FACTORIAL.into()]), factorial);

    let mut rng = fastrand::Rng::with_seed(1);
    let [a, b] = [(); 2].map(|()| grid(PRODUCT_SIZE, |_, _| ratio(rng.i64(-99..100), rng.i64(10..100))));
    beside_stock(criterion, "matrix product", &(matrix(&a) * matrix(&b)), || stock_product(&a, &b).concat());

    let hilbert = grid(HILBERT_SIZE, |row, column| ratio(1, (row + column + 1) as i64));
    beside_stock(criterion, "hilbert inverse", &matrix(&hilbert).pow((-1).into()), || {
        stock_inverse(&hilbert).concat()
    });
}

/// Two operations a step, on operands that stay small.
fn small_steps<T>(operands: &[T]) -> T
where
    for<'a> &'a T: std::ops::Add<Output = T> + std::ops::Mul<Output = T>,
{
    let step = |n: usize| black_box(&(&operands[n % 97] * &operands[n % 89]) + &operands[n % 83]);
    (1..SMALL_OPERATIONS as usize / 2).fold(step(0), |_, n| step(n))
}

fn small(criterion: &mut Criterion) {
    let parts = || (0..97).map(|n| (n * 37 % 199 - 99, n * 53 % 97 + 1));
    let stock: Vec<BigRational> = parts().map(|(top, bottom)| ratio(top, bottom)).collect();
    let ours: Vec<Rational> = parts().filter_map(|(top, bottom)| Rational::new(top, bottom)).collect();
    assert_eq!(BigRational::from(&small_steps::<Rational>(&ours)), small_steps::<BigRational>(&stock));
    let mut group = criterion.benchmark_group("small operations");
    group.bench_function("mekso", |bencher| bencher.iter(|| small_steps::<Rational>(&ours)));
    group.bench_function("num-rational", |bencher| bencher.iter(|| small_steps::<BigRational>(&stock)));
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1));
    targets = large, small
}
criterion_main!(benches);
