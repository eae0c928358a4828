//! A method of any family, with the options that shape its step. The macros and the command both start here.

mod coefficients;
mod work;

pub use coefficients::Coefficients;
pub use work::Work;

use crate::Error;
use crate::plan::{self, Dexpinv, Plan};

/// What the user chose besides the coefficients.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// `None` stands for `"auto"`.
    pub dexpinv: Option<Dexpinv>,
    /// Whether the Cayley map takes the place of the exponential.
    pub cayley: bool,
    /// Whether the group is known to be commutative.
    pub commutative: bool,
}

/// A method that is ready to be written out.
#[derive(Clone, Debug)]
pub struct Method {
    /// Its coefficients.
    pub coefficients: Coefficients,
    /// How it deals with `dexpinv`.
    pub dexpinv: Dexpinv,
    /// Whether the Cayley map takes the place of the exponential.
    pub cayley: bool,
    /// The program of an explicit RKMK or a Magnus step.
    pub plan: Option<Plan>,
}

impl Options {
    /// The values of the option `dexpinv`.
    pub const DEXPINV: [(&str, Option<Dexpinv>); 4] = [
        ("auto", None),
        ("minimal", Some(Dexpinv::Minimal)),
        ("exact", Some(Dexpinv::Exact)),
        ("series", Some(Dexpinv::Series)),
    ];
}

impl Method {
    /// Plans the method, or says why the options do not fit it.
    pub fn new(coefficients: Coefficients, options: Options) -> Result<Self, Error> {
        let Options { cayley, commutative, .. } = options;
        let is_rkmk = matches!(coefficients, Coefficients::Tableau(_) | Coefficients::Pair(_));
        if !is_rkmk && (cayley || options.dexpinv.is_some()) {
            return Err(Error::new("only RKMK methods have a choice of `map` and of `dexpinv`"));
        }
        let needs_exact = cayley || !coefficients.is_explicit();
        if needs_exact && options.dexpinv.is_some_and(|chosen| chosen != Dexpinv::Exact) {
            let method = if cayley { "the Cayley map" } else { "an implicit or partitioned method" };
            return Err(Error::new(format!("{method} always takes the exact derivative: leave out `dexpinv`")));
        }
        let dexpinv = match options.dexpinv {
            _ if commutative && !cayley => Dexpinv::Omitted,
            Some(chosen) => chosen,
            None if needs_exact => Dexpinv::Exact,
            None => automatic(&coefficients),
        };
        let plan = match &coefficients {
            Coefficients::Tableau(tableau) if tableau.is_explicit() => Some(plan::rkmk(tableau, dexpinv)?),
            Coefficients::Magnus(order) => Some(plan::magnus(*order)?),
            _ => None,
        };
        Ok(Self { coefficients, dexpinv, cayley, plan })
    }

    /// A fixed step in mathematical notation, for the world frame.
    pub fn notation(&self) -> String {
        let text = match (&self.plan, &self.coefficients) {
            (Some(plan), _) => plan.to_string(),
            (_, Coefficients::Scheme(scheme)) => scheme.composition().to_string(),
            _ if self.coefficients.is_symmetric() => "u = Σ b_j s_j\nu_i = Σ a_ij s_j - u/2\nm = exp(-u/2)⁻¹ y\n\
                 s_i = dexpinv(u_i, h f(t + c_i h, exp(u_i) m))\ny <- exp(u/2) m"
                .to_owned(),
            _ => "u_i = Σ a_ij s_j\ns_i = dexpinv(u_i, h f(t + c_i h, exp(u_i) y))\ny <- exp(Σ b_j s_j) y".to_owned(),
        };
        if self.cayley { text.replace("exp", "cay") } else { text }
    }
}

/// What `dexpinv = "auto"` means, by the timings in the manual's page on performance.
///
/// An error estimate and dense output need every stage's slope, which a minimised step would compute on top.
fn automatic(coefficients: &Coefficients) -> Dexpinv {
    match (coefficients.order(), coefficients.embedded_order()) {
        (..=4, _) | (5 | 6, None) => Dexpinv::Minimal,
        (5, Some(_)) => Dexpinv::Series,
        _ => Dexpinv::Exact,
    }
}
