// Settles, however the stages ended, what they did to the user's files.

import path from "node:path";
import type { Results } from "../report/results.ts";
import { listSome } from "../system/text.ts";
import type { RunContext } from "./context.ts";

export function leaveCheckout(context: RunContext, _results: Results): void {
  const keep = path.join(context.output, "overwritten");
  const restored = context.originals.restore(keep);
  if (restored.length) context.host.log(`Put back ${listSome(restored)}. What the build wrote there is in ${keep}`);
}
