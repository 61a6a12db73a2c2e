//! From scores to probabilities. Two classes share one score, the log odds of the second.

/// How many scores a row has. Without classes, one: the prediction itself.
pub fn score_count(classes: Option<usize>) -> usize {
    classes.filter(|&classes| classes > 2).unwrap_or(1)
}

/// The class that the first score speaks for; the others follow it.
pub fn first_scored(classes: usize) -> usize {
    usize::from(classes == 2)
}

/// Writes the probability of each class, given the `score` at each place.
#[inline]
pub fn softmax(score: impl Fn(usize) -> f64, out: &mut [f64]) {
    if let [first, second] = out {
        let odds = (-score(0).abs()).exp();
        let likelier = 1.0 / (1.0 + odds);
        let pair = [likelier, odds * likelier];
        let side = usize::from(score(0) > 0.0);
        (*first, *second) = (pair[side], pair[1 - side]);
        return;
    }
    let top = (0..out.len()).map(&score).fold(f64::MIN, f64::max);
    out.iter_mut().enumerate().for_each(|(class, out)| *out = (score(class) - top).exp());
    let share = 1.0 / out.iter().sum::<f64>();
    out.iter_mut().for_each(|out| *out *= share);
}

/// Minus the log of the probability of `class`, which stays finite where that rounds to 0.
/// `probabilities` are the [`softmax`] of the same scores.
#[inline]
pub fn log_loss(score: impl Fn(usize) -> f64, probabilities: &[f64], class: usize) -> f64 {
    let first = first_scored(probabilities.len());
    let of = |class: usize| class.checked_sub(first).map_or(0.0, &score);
    let top = (0..probabilities.len()).fold(0, |top, at| if of(at) > of(top) { at } else { top });
    of(top) - of(class) - probabilities[top].ln()
}

/// `[row][class]`, given the `score` at each row and place.
pub fn probabilities(rows: usize, classes: usize, score: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    let mut all = vec![0.0; rows * classes];
    for (row, out) in all.chunks_exact_mut(classes).enumerate() {
        softmax(|place| score(row, place), out);
    }
    all
}

/// Each class's share of the weight of `(class, weight)` pairs.
pub fn shares(items: impl Iterator<Item = (f32, f32)>, out: &mut [f64]) {
    out.fill(0.0);
    items.for_each(|(class, weight)| out[class as usize] += f64::from(weight));
    let total: f64 = out.iter().sum();
    out.iter_mut().for_each(|share| *share /= total);
}

/// The scores that give every row the classes' overall shares.
pub fn prior_scores(rows: crate::Rows, classes: usize) -> Vec<f64> {
    let mut all = vec![0.0; classes];
    shares(rows.outcomes(), &mut all);
    let base = if classes == 2 { all[0] } else { 1.0 / classes as f64 };
    all[first_scored(classes)..].iter().map(|share| (share / base).ln()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_hand_calculations_and_survives_huge_scores() {
        let close = |found: Vec<f64>, expected: &[f64]| {
            assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12), "{found:?}");
        };
        close(probabilities(1, 2, |_, _| 3f64.ln()), &[0.25, 0.75]);
        close(
            probabilities(1, 3, |_, at| 900.0 + [1f64, 2.0, 5.0][at].ln()),
            &[0.125, 0.25, 0.625],
        );
        assert_eq!(log_loss(|_| 2000.0, &[0.0, 1.0], 0), 2000.0);
    }
}
