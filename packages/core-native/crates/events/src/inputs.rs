//! Windows to a network's inputs. Each step sees its own window and earlier ones only.

use foretide_base::{Cancel, Offsets, Result};
use rayon::prelude::*;

/// One input, made from a column in which NaN is missing.
#[derive(Debug, Clone, Copy, serde::Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Channel {
    /// The last value seen, held within `low` and `high` and then scaled; 0 before the first.
    Value { center: f64, scale: f64, low: f64, high: f64 },
    /// 1 if this window has a value.
    Seen,
    /// ln(1 + the windows since the last value), counted from before the start if there is none.
    Since,
}

/// `[cells, channels]`, where `columns[i]` feeds `channels[i]`.
pub fn encode(
    columns: &[&[f64]],
    channels: &[Channel],
    offsets: Offsets,
    cancel: &Cancel,
) -> Result<Vec<f32>> {
    let width = channels.len();
    let mut inputs = vec![0.0; offsets.0.last().map_or(0, |&cells| cells as usize) * width];
    let mut rest = &mut inputs[..];
    let entities: Vec<&mut [f32]> = (0..offsets.count())
        .map(|entity| rest.split_off_mut(..offsets.range(entity).len() * width).unwrap_or_default())
        .collect();
    entities.into_par_iter().enumerate().try_for_each(|(entity, own)| {
        cancel.check()?;
        for (at, (column, channel)) in columns.iter().zip(channels).enumerate() {
            let (mut last, mut since) = (f64::NAN, 0.0f32);
            for (step, &value) in column[offsets.range(entity)].iter().enumerate() {
                (last, since) = if value.is_nan() { (last, since + 1.0) } else { (value, 0.0) };
                own[step * width + at] = match *channel {
                    Channel::Value { .. } if last.is_nan() => 0.0,
                    Channel::Value { center, scale, low, high } => {
                        ((last.max(low).min(high) - center) / scale) as f32
                    }
                    Channel::Seen => f32::from(u8::from(since == 0.0)),
                    Channel::Since => since.ln_1p(),
                };
            }
        }
        Ok(())
    })?;
    Ok(inputs)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn carries_values_within_an_entity_only() {
        let column = [4.0, f64::NAN, 99.0, f64::NAN];
        let value = Channel::Value { center: 2.0, scale: 2.0, low: 0.0, high: 8.0 };
        let channels = [value, Channel::Seen, Channel::Since];
        let inputs = encode(&[&column[..]; 3], &channels, Offsets(&[0, 3, 4]), &Cancel::default());
        let one = 1f32.ln_1p();
        assert_eq!(inputs.unwrap(), [1.0, 1.0, 0.0, 1.0, 0.0, one, 3.0, 1.0, 0.0, 0.0, 0.0, one]);
    }
}
