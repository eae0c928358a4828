//! The time to expand `#[rkmk]`. Users run a macro unoptimised, so run this with `--profile dev`.

use criterion::{Criterion, criterion_group, criterion_main};
use lieint_codegen::front::{Macro, attribute};
use quote::quote;

fn expansion(criterion: &mut Criterion) {
    let field = quote! { fn screw(t: f64, pose: &Isometry3<f64>) -> Twist<f64> { twist(t, pose) } };
    let mut group = criterion.benchmark_group("expansion");
    for (tableau, dexpinv) in
        [("rk4", "auto"), ("dopri5", "auto"), ("dopri5", "minimal"), ("vern9", "auto"), ("vern9", "minimal")]
    {
        let options = quote!(tableau = #tableau, group = "SE3", dexpinv = #dexpinv);
        let expand = || attribute::expand(Macro::Rkmk, options.clone(), field.clone());
        assert!(!expand().to_string().contains("compile_error"));
        group.sample_size(10).bench_function(format!("{tableau}, {dexpinv}"), |b| b.iter(expand));
    }
}

criterion_group!(benches, expansion);
criterion_main!(benches);
