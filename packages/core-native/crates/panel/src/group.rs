use foldhash::HashMap;

/// Rows numbered by their distinct combinations, in order of first appearance.
#[derive(Debug, PartialEq)]
pub struct Groups {
    /// One per row.
    pub codes: Vec<i32>,
    /// One per group.
    pub first_rows: Vec<u32>,
}

/// Numbers the distinct keys; `None` gets -1.
fn number_keys(keys: impl Iterator<Item = Option<u64>>) -> Groups {
    let mut index: HashMap<u64, i32> = HashMap::default();
    let mut first_rows = Vec::new();
    let mut previous = (None, -1);
    let codes = keys.enumerate().map(|(row, key)| {
        if key != previous.0 {
            let new = || {
                first_rows.push(row as u32);
                first_rows.len() as i32 - 1
            };
            previous = (key, key.map_or(-1, |key| *index.entry(key).or_insert_with(new)));
        }
        previous.1
    });
    Groups { codes: codes.collect(), first_rows }
}

/// Groups equal numbers. NaN gets the code -1.
pub fn factorize(values: &[f64]) -> Groups {
    // Adding 0 turns -0 into 0.
    number_keys(values.iter().map(|value| (!value.is_nan()).then(|| (value + 0.0).to_bits())))
}

/// Groups rows that agree in every column of codes. With no columns, all rows are one group.
pub fn group_rows(columns: &[&[i32]], rows: usize) -> Groups {
    let everything = Groups { codes: vec![0; rows], first_rows: vec![0; rows.min(1)] };
    columns.iter().fold(everything, |groups, column| {
        let pair =
            |(&group, &code): (&i32, &i32)| Some((group as u64) << 32 | u64::from(code as u32));
        number_keys(groups.codes.iter().zip(*column).map(pair))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn missing_numbers_belong_to_no_group() {
        let groups = factorize(&[f64::NAN, 7.0, 0.0, 7.0, -0.0, f64::NAN]);
        assert_eq!(groups, Groups { codes: vec![-1, 0, 1, 0, 1, -1], first_rows: vec![1, 2] });
    }

    proptest! {
        #[test]
        fn rows_share_a_group_exactly_when_they_agree(rows in prop::collection::vec((-1..3, -1..3), 0..30)) {
            let (a, b): (Vec<i32>, Vec<i32>) = rows.iter().copied().unzip();
            let codes = group_rows(&[&a, &b], rows.len()).codes;
            for i in 0..rows.len() {
                for j in 0..i {
                    prop_assert_eq!(codes[i] == codes[j], rows[i] == rows[j]);
                }
            }
        }
    }
}
