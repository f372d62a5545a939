//! How far each method and each precision is from double-double: `cargo run --release --example cross_check`.

use wigner_big_d::{DoubleDouble, Method, Options, Real, Result, cross_check_with};

const SPINS: [u32; 3] = [10, 25, 40];

/// Prints the largest error in the matrix d^j(1.5) at each spin, and says whether all are within the budget.
fn print_errors<T: Real>(label: &str, options: &Options) -> Result<bool> {
    let mut within_budget = true;
    print!("{label:<22}");
    for j in SPINS {
        let report = cross_check_with::<T, DoubleDouble>(j, T::from_f64(1.5), options)?;
        print!("{:>10.1e}", report.max_error());
        within_budget &= report.within_budget();
    }
    println!("   {}", if within_budget { "within budget" } else { "over budget" });
    Ok(within_budget)
}

fn main() -> Result<()> {
    println!("{:<22}{}", "j", SPINS.map(|j| format!("{j:>10}")).concat());
    assert!(print_errors::<f32>("f32", &Options::new())?);
    assert!(print_errors::<f64>("f64", &Options::new())?);
    assert!(print_errors::<f64>("f64, rounded", &Options::new().rounded(true))?);

    for &method in Method::ALL {
        let holds = print_errors::<f64>(&format!("f64, {method}"), &Options::new().method(method))?;
        match method {
            Method::Jacobi => assert!(holds),
            // The terms of these two sums cancel.
            Method::Wigner | Method::JacobiExplicit => assert!(!holds),
            _ => {}
        }
    }
    Ok(())
}
