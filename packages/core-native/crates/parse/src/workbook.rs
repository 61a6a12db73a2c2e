//! Opens xlsx, xls and ods files, and chooses the sheet.

use crate::options::same_name;
use crate::sheet::Sheet;
use crate::unpack::ZIP;
use crate::{Layout, ParsedTable, ReadOptions, delimited};
use calamine::{Dimensions, Reader, SheetType, SheetVisible, Sheets, Xlsx};
use foretide_base::{Cancel, Error, Result};
use std::fmt::Display;
use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

type Book<'a> = Sheets<Cursor<&'a [u8]>>;

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

fn unreadable(cause: impl Display) -> Error {
    let message = format!(
        "it cannot be read as a workbook ({cause}). Save it again without a password, or as CSV."
    );
    Error::new("BAD_FILE", message)
}

/// Cell by cell, so that a stray cell far from the table costs nothing.
fn read_xlsx(
    book: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    sheet: &mut Sheet,
    cancel: &Cancel,
) -> Result<Vec<Dimensions>> {
    let mut cells = book.worksheet_cells_reader(name).map_err(unreadable)?;
    // A format such as 000 shows 7 as the code 007.
    let padding = |style: &calamine::Style| {
        let code = style.number_format.as_ref().map_or("", |format| &format.format_code);
        if code.bytes().all(|byte| byte == b'0') { code.len().min(32) } else { 0 }
    };
    let paddings: Vec<usize> = cells.styles().iter().map(padding).collect();
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(unreadable)? {
        cancel.check()?;
        let digits = paddings.get(style).copied().unwrap_or(0);
        sheet.put(cell.get_position(), &cell.get_value().clone().into(), digits)?;
    }
    drop(cells);
    book.merge_cells_by_sheet_name(name).map_err(unreadable)
}

fn read_sheet<'a>(
    book: &mut Book,
    name: &str,
    options: &'a ReadOptions,
    cancel: &Cancel,
) -> Result<Sheet<'a>> {
    let mut sheet = Sheet::new(options);
    let merged = if let Sheets::Xlsx(book) = book {
        read_xlsx(book, name, &mut sheet, cancel)?
    } else {
        let range = book.worksheet_range(name).map_err(unreadable)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            cancel.check()?;
            sheet.put((top + row as u32, left + column as u32), value, 0)?;
        }
        match book {
            Sheets::Xls(book) => book.merge_cells_by_sheet_name(name).map_err(unreadable)?,
            _ => Vec::new(),
        }
    };
    merged.iter().try_for_each(|area| sheet.fill_down(area))?;
    Ok(sheet)
}

fn listed(names: &[String]) -> String {
    names.iter().take(30).map(|name| format!("{name:?}")).collect::<Vec<_>>().join(", ")
}

/// The names of the sheets that may be meant.
fn candidates(book: &Book, options: &ReadOptions) -> Result<Vec<String>> {
    let names = book.sheet_names();
    let named = |wanted: &String| names.iter().find(|name| same_name(name, wanted));
    if let Some(wanted) = &options.sheet {
        let numbered = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let Some(name) = named(wanted).or_else(numbered) else {
            let message = format!("it has no sheet {wanted:?}. Its sheets are {}.", listed(&names));
            return Err(Error::new("BAD_OPTION", message));
        };
        return Ok(vec![name.clone()]);
    }
    if let Some(name) = options.like.sheet.as_ref().and_then(named) {
        return Ok(vec![name.clone()]);
    }
    let shown = (book.sheets_metadata().iter()).filter(|sheet| {
        sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible
    });
    Ok(shown.map(|sheet| sheet.name.clone()).collect())
}

fn choose(bytes: &[u8], options: &ReadOptions, cancel: &Cancel) -> Result<(Layout, String)> {
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let names = candidates(&book, options)?;
    let mut found = None;
    for name in &names {
        let sheet = read_sheet(&mut book, name, options, cancel)?;
        if (names.len() == 1 || sheet.holds_table()) && found.replace((name, sheet)).is_some() {
            let message = format!(
                "several sheets hold a table. Choose one of {} with --sheet, or after the path, as in FILE#SHEET.",
                listed(&names)
            );
            return Err(Error::new("AMBIGUOUS_LAYOUT", message));
        }
    }
    let Some((name, sheet)) = found.filter(|(_, sheet)| !sheet.is_empty()) else {
        let message = format!(
            "no table was found. Choose one of the sheets {} with --sheet.",
            listed(&book.sheet_names())
        );
        return Err(Error::new("EMPTY_INPUT", message));
    };
    let format = match book {
        Sheets::Xls(_) => "xls",
        Sheets::Ods(_) => "ods",
        _ => "xlsx",
    };
    Ok((Layout { sheet: Some(name.clone()), ..Layout::of(format) }, sheet.to_csv()?))
}

/// A sheet goes on as CSV, so that its titles, notes and typed numbers are read in the same way.
pub fn parse(bytes: &[u8], options: &ReadOptions, cancel: &Cancel) -> Result<ParsedTable> {
    // calamine panics on some damaged files, which is the file's fault and not an internal one.
    let (layout, text) = catch_unwind(AssertUnwindSafe(|| choose(bytes, options, cancel)))
        .unwrap_or_else(|_| Err(unreadable("it is damaged")))?;
    let options = ReadOptions { delimiter: Some(','), like: Layout::default(), ..options.clone() };
    let table = delimited::parse(&text, &options, cancel)?;
    let Layout { header_row, decimal, .. } = table.layout;
    Ok(ParsedTable { layout: Layout { header_row, decimal, ..layout }, ..table })
}
