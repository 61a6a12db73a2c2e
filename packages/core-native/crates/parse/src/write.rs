/// Equally long columns as lines of CSV, each number as JavaScript writes it. NaN is left empty.
pub fn format_rows(columns: &[&[f64]]) -> String {
    let rows = columns.first().map_or(0, |column| column.len());
    let mut text = String::with_capacity(8 * rows * columns.len());
    let mut buffer = ryu_js::Buffer::new();
    for row in 0..rows {
        for (at, column) in columns.iter().enumerate() {
            if !column[row].is_nan() {
                text.push_str(buffer.format(column[row]));
            }
            text.push(if at + 1 < columns.len() { ',' } else { '\n' });
        }
    }
    text
}
