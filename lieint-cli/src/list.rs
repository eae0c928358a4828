//! `lieint list`.

use crate::input::family;
use lieint_codegen::Error;
use lieint_codegen::method::Coefficients;

pub fn report() -> Result<String, Error> {
    let line =
        |[name, family, order, stages, title]: [&str; 5]| format!("{name:19}{family:24}{order:7}{stages:8}{title}\n");
    let mut methods = Coefficients::builtins().collect::<Result<Vec<_>, Error>>()?;
    methods.sort_by_key(|(_, method)| (family(method).to_lowercase(), method.order()));
    let mut report = line(["name", "family", "order", "stages", "title"]);
    for (name, method) in &methods {
        let embedded = method.embedded_order().map(|order| format!("({order})")).unwrap_or_default();
        let (order, stages) = (format!("{}{embedded}", method.order()), method.stages().to_string());
        report += &line([name, family(method), &order, &stages, method.credits().0.unwrap_or_default()]);
    }
    Ok(report)
}
