//! Tables, and the lists that are stored as tables of two columns.

use super::{Alignment, Extent, Padding, record};

record! {
    /// `Tabl`: a table or a list. Distances are in pixels, and -1 where none was asked for.
    pub struct Table {
        /// Its alignment, or [`Alignment::TOP`] for a list.
        alignment: Alignment,
        /// Its width.
        width: Extent,
        /// The width of its border.
        border: i16,
        /// The space between cells.
        cell_spacing: i16,
        /// The space within cells.
        cell_padding: i16,
        /// Alignment of the next field.
        padding: Padding,
        /// Where the caption starts in the text, or `u32::MAX`. A 1 may only say that there is one.
        caption_offset: u32,
        /// The length of the caption.
        caption_len: u32,
        /// Always 0.
        unknown: u16,
        /// Alignment of the next field.
        padding_2: Padding,
        /// In its low 16 bits, the id of the `TRow` resource.
        rows_id: i32,
    }

    /// `TRow`: a row. One resource holds the rows of one table.
    pub struct Row {
        /// The horizontal alignment.
        alignment: Alignment,
        /// The vertical alignment.
        vertical_alignment: Alignment,
        /// In its low 16 bits, the id of the `TCel` resource.
        cells_id: i32,
        /// Where it starts in the text.
        offset: u32,
        /// Its length, with the control code that ends its last cell.
        len: u32,
    }

    /// `TCel`: a cell. One resource holds the cells of one row.
    pub struct Cell {
        /// 1 for a header cell.
        header: u8,
        /// Always 0.
        unknown: u8,
        /// The rows that it covers.
        row_span: u16,
        /// The columns that it covers.
        column_span: u16,
        /// The horizontal alignment. The style of the cell's text usually holds it instead.
        alignment: Alignment,
        /// The vertical alignment.
        vertical_alignment: Alignment,
        /// Its width.
        width: Extent,
        /// Its height.
        height: Extent,
        /// Alignment of the next field.
        padding: Padding,
        /// Where it starts in the text.
        offset: u32,
        /// Its length, without the control code that ends it.
        len: u32,
        /// `0x00RRGGBB`, or `u32::MAX` for none.
        background: u32,
    }
}
