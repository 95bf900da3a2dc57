// What the report and the summary say of the dependents.

import { folded, table } from "./html.ts";

export interface DependentResult {
  module: string;
  status: string;
}

/** `text` makes any words safe to show. */
export const dependentsBlock = (dependents: DependentResult[], text: (value: string) => string): string =>
  folded(
    "Dependents",
    table(["Module", "Result"], dependents, ({ module, status }) => [text(module), text(status)]),
    true,
  );
