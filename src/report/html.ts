// The pieces of HTML that the summary is made of.

export const KiB = 1024;
export const MARKS = { passed: "✅", failed: "❌", error: "❌", warning: "⚠️", notice: "ℹ️" };

type Cells = (string | number)[];

/** As many items as fit in `bytes`, and then a note about the rest. A runner drops a summary that is over 1 MiB. */
export function fitting<T>(
  items: T[],
  bytes: number,
  render: (item: T) => string,
  rest: (more: string, left: T[]) => string,
) {
  const pieces: string[] = [];
  let left = bytes;
  for (const item of items) {
    const piece = render(item);
    left -= Buffer.byteLength(piece);
    if (left < 0)
      return pieces.join("") + rest(`… and ${items.length - pieces.length} more`, items.slice(pieces.length));
    pieces.push(piece);
  }
  return pieces.join("");
}

/** The cells are HTML. A table with no rows is left out. */
export function table(headings: string[], rows: Cells[], bytes = 64 * KiB): string {
  const row = (cells: Cells, tag = "td") => `<tr>${cells.map((cell) => `<${tag}>${cell}</${tag}>`).join("")}</tr>`;
  const body = fitting(rows, bytes, row, (rest) => `<tr><td colspan="${headings.length}">${rest}</td></tr>`);
  return body && `<table>${row(headings, "th")}${body}</table>`;
}

export const folded = (title: string, body: string, open = false) =>
  `<details${open ? " open" : ""}><summary>${title}</summary>${body}</details>`;

/** A table under a title that folds it away. */
export const section = (title: string, headings: string[], rows: Cells[], open = false) =>
  rows.length ? folded(title, table(headings, rows), open) : "";
