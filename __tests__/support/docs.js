// The examples in the manual, for tests to run.
import fs from "node:fs";
import path from "node:path";
import { parse } from "yaml";
import { ROOT } from "./step.js";

/** The fenced blocks of one language on a page of docs/. */
export function examplesIn(page, language) {
  const blocks = fs.readFileSync(path.join(ROOT, "docs", page), "utf8").matchAll(/^```(\w*)\n([\s\S]*?)^```/gm);
  return [...blocks].flatMap(([, name, body]) => (name === language ? body : []));
}

/** The inputs of the last step in each list of steps on a page. */
export const inputsIn = (page) => examplesIn(page, "yaml").map((steps) => parse(steps).at(-1).with);
