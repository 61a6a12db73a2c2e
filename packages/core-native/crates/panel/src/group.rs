use foldhash::HashMap;

/// Rows numbered by their distinct combinations, in order of first appearance.
#[derive(Debug, PartialEq)]
pub struct Groups {
    /// One per row.
    pub codes: Vec<i32>,
    /// One per group.
    pub first_rows: Vec<u32>,
    /// The first row that is in no group.
    pub first_missing: Option<u32>,
}

/// Numbers the distinct keys; `None` gets -1.
fn number_keys(rows: usize, key_of: impl Fn(usize) -> Option<u64>) -> Groups {
    let mut index: HashMap<u64, i32> = HashMap::default();
    let (mut codes, mut first_rows, mut keys) = (vec![0; rows], Vec::new(), Vec::new());
    let (mut code, mut first_missing) = (0, None);
    for (row, out) in codes.iter_mut().enumerate() {
        let Some(key) = key_of(row) else {
            *out = -1;
            first_missing.get_or_insert(row as u32);
            continue;
        };
        // In a sorted table, a key nearly always repeats, or follows the same one as it did at first.
        if keys.get(code) != Some(&key) {
            code += 1;
            if keys.get(code) != Some(&key) {
                code = *index.entry(key).or_insert(keys.len() as i32) as usize;
                if code == keys.len() {
                    keys.push(key);
                    first_rows.push(row as u32);
                }
            }
        }
        *out = code as i32;
    }
    Groups { codes, first_rows, first_missing }
}

/// Groups equal numbers. NaN gets the code -1.
pub fn factorize(values: &[f64]) -> Groups {
    // Adding 0 turns -0 into 0.
    number_keys(values.len(), |row| (!values[row].is_nan()).then(|| (values[row] + 0.0).to_bits()))
}

/// Groups rows that agree in every column of codes. With no columns, all rows are one group.
pub fn group_rows(columns: &[&[i32]], rows: usize) -> Groups {
    let paired = |a: &[i32], b: &[i32]| {
        number_keys(rows, |row| Some((a[row] as u64) << 32 | u64::from(b[row] as u32)))
    };
    match columns {
        [] => {
            Groups { codes: vec![0; rows], first_rows: vec![0; rows.min(1)], first_missing: None }
        }
        [only] => paired(only, only),
        [a, b, rest @ ..] => rest.iter().fold(paired(a, b), |groups, c| paired(&groups.codes, c)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn missing_numbers_belong_to_no_group() {
        let groups = factorize(&[f64::NAN, 7.0, 0.0, 7.0, -0.0, f64::NAN]);
        assert_eq!(
            groups,
            Groups {
                codes: vec![-1, 0, 1, 0, 1, -1],
                first_rows: vec![1, 2],
                first_missing: Some(0)
            }
        );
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
