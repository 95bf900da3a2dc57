// The pieces of HTML that the summary is made of.

export const KiB = 1024;
export const MARKS = { passed: "✅", failed: "❌", error: "❌", warning: "⚠️", notice: "ℹ️" };

/** As many of the pieces as fit in `bytes`, and then a note of the rest. A runner drops a summary over 1 MiB whole. */
export function fitting<T>(
  items: T[],
  bytes: number,
  render: (item: T) => string,
  rest: (amount: string) => string,
): string {
  const pieces: string[] = [];
  let left = bytes;
  for (const item of items) {
    const piece = render(item);
    left -= Buffer.byteLength(piece);
    if (left < 0) return pieces.join("") + rest(`… and ${items.length - pieces.length} more`);
    pieces.push(piece);
  }
  return pieces.join("");
}

export function table<T>(
  headings: string[],
  items: T[],
  cells: (item: T) => (string | number)[],
  bytes = 64 * KiB,
): string {
  const row = (tag: string, values: (string | number)[]) =>
    `<tr>${values.map((value) => `<${tag}>${value}</${tag}>`).join("")}</tr>`;
  const rows = fitting(
    items,
    bytes,
    (item) => row("td", cells(item)),
    (rest) => `<tr><td colspan="${headings.length}">${rest}</td></tr>`,
  );
  return `<table>${row("th", headings)}${rows}</table>`;
}

export const folded = (title: string, body: string, open = false) =>
  `<details${open ? " open" : ""}><summary>${title}</summary>${body}</details>`;
