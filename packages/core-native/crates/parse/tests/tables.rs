use foretide_base::Cancel;
use foretide_parse::{ParsedTable, ReadOptions, Values, parse_table};
use proptest::prelude::*;

fn parse(text: &str) -> ParsedTable {
    parse_table(text.as_bytes(), &ReadOptions::default(), &Cancel::default()).unwrap()
}

fn texts(values: &Values) -> Vec<&str> {
    let Values::Text { codes, levels } = values else { panic!("not text: {values:?}") };
    codes.iter().map(|&code| levels.get(code as usize).map_or("", String::as_str)).collect()
}

#[test]
fn a_column_that_turns_to_text_keeps_its_earlier_cells_as_typed() {
    let table = parse("id,y\n1.50,1\nNA,2\n,3\n007,4\n");
    assert_eq!(texts(&table.columns[0].values), ["1.50", "NA", "", "007"]);
}

#[test]
fn lines_count_blank_lines_and_breaks_inside_quotes() {
    for end in ["\n", "\r\n", "\r"] {
        let table = parse(&"Title\n\nid,y\n\"a\nb\",1\n\nc,2\n".replace('\n', end));
        assert_eq!(table.lines, [4, 7], "{end:?}");
    }
}

#[test]
fn other_columns_settle_an_ambiguous_number() {
    assert_eq!(parse("a;b\n1.234;0,5\n").columns[0].values, Values::Numbers(vec![1234.0]));
    assert_eq!(parse("a;b\n1.234;0.5\n").columns[0].values, Values::Numbers(vec![1.234]));
    assert_eq!(texts(&parse("a;b\n1.234;5\n").columns[0].values), ["1.234"]);
}

proptest! {
    #[test]
    fn quoted_text_round_trips(
        cells in prop::collection::vec("x[a-z,;\t\"|\n é]{0,8}x", 1..12),
        delimiter in prop::sample::select(vec![",", ";", "\t", "|"]),
    ) {
        let rows = cells.iter().map(|cell| format!("\"{}\"{delimiter}1\n", cell.replace('"', "\"\"")));
        let table = parse(&format!("id{delimiter}y\n{}", rows.collect::<String>()));
        prop_assert_eq!(texts(&table.columns[0].values), cells);
    }

    #[test]
    fn any_input_gives_even_columns_or_an_error(text in "[\\[\\]{}\":,;\n\r 0-9a.é-]{0,40}") {
        if let Ok(table) = parse_table(text.as_bytes(), &ReadOptions::default(), &Cancel::default()) {
            let mut lengths: Vec<usize> = table.columns.iter().map(|column| match &column.values {
                Values::Numbers(values) => values.len(),
                Values::Text { codes, .. } => codes.len(),
            }).collect();
            lengths.dedup();
            prop_assert!(lengths.len() <= 1);
        }
    }
}

#[test]
fn a_large_file_keeps_its_line_numbers() {
    for last in ["x,1\r\n", "\"x\",1\r\n"] {
        let table = parse(&format!("Title\r\nid,y\r\n\r\n{}{last}", "1.50,2\r\n".repeat(70_000)));
        assert_eq!((table.lines[0], table.lines[70_000]), (4, 70_004));
        assert_eq!(texts(&table.columns[0].values)[69_999..], ["1.50", "x"]);
    }
}
