//! Several seasons by repeated STL (Cleveland et al., 1990; Bandara, Hyndman and Bergmeir, 2021).
//! Each season repeats its last cycle, and exponential smoothing forecasts what is left.

use crate::ets::{Ets, EtsFit, Trend};
use crate::method::{Layers, Method};
use serde::{Deserialize, Serialize};

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Mstl {
    pub trend: Option<Trend>,
    /// The cycles over which each season is smoothed. Default: 11, 15, 19… from the shortest on.
    pub season_window: Option<usize>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct MstlFit {
    seasons: Vec<usize>,
    windows: Vec<usize>,
    rest: EtsFit,
}

/// Each season's component, and the values without them. `None` without two cycles of each.
fn decompose(
    values: &[f64],
    seasons: &[usize],
    windows: &[usize],
) -> Option<(Vec<Vec<f64>>, Vec<f64>)> {
    let mut rest = values.to_vec();
    if seasons.is_empty() {
        return Some((Vec::new(), rest));
    }
    let found = stlrs::Mstl::params().seasonal_lengths(windows).fit(values, seasons).ok()?;
    let (components, ..) = found.into_parts();
    for component in &components {
        rest.iter_mut().zip(component).for_each(|(value, effect)| *value -= effect);
    }
    Some((components, rest))
}

impl Method for Mstl {
    type Fit = MstlFit;
    const SHORTEST: usize = Ets::SHORTEST;

    fn fit(&self, values: &[f64], seasons: &[usize]) -> Result<MstlFit, String> {
        let seasons: Vec<usize> =
            seasons.iter().copied().filter(|season| values.len() > 2 * season).collect();
        let windows: Vec<usize> =
            (0..seasons.len()).map(|at| self.season_window.unwrap_or(11 + 4 * at)).collect();
        let (_, rest) = decompose(values, &seasons, &windows).ok_or("it cannot be decomposed")?;
        let smoothing = Ets { trend: self.trend, ..Ets::default() };
        Ok(MstlFit { seasons, windows, rest: smoothing.fit(&rest, &[])? })
    }

    fn forecast(fit: &MstlFit, values: &[f64], horizon: usize) -> Option<Layers> {
        let (components, rest) = decompose(values, &fit.seasons, &fit.windows)?;
        let mut layers = Ets::forecast(&fit.rest, &rest, horizon)?;
        for (component, season) in components.iter().zip(&fit.seasons) {
            layers.add(|step, value| value + component[values.len() - season + step % season]);
        }
        Some(layers)
    }

    fn describe(MstlFit { seasons, rest, .. }: &MstlFit) -> String {
        if seasons.is_empty() {
            return Ets::describe(rest);
        }
        let seasons: Vec<String> = seasons.iter().map(usize::to_string).collect();
        format!("MSTL({}) + {}", seasons.join(","), Ets::describe(rest))
    }
}
