// Starts the command from the bundle, with the code that V8 compiled in an earlier run. This file becomes dist/cli.js.
// Node's own compile cache needs Node 22, and holds only what a file compiles as it loads.

import fs from "node:fs";
import path from "node:path";
import { Script } from "node:vm";
import { userCache } from "../hosts/user-cache.ts";

/** Set by scripts/bundle.mjs. V8 itself checks only that the source has the same length. */
declare const BUNDLE_HASH: string;

const bundle = path.join(__dirname, "main.js");
const cache = userCache(`compiled-${process.version}-${process.arch}`);

function readCompiled(): Buffer | undefined {
  try {
    const stored = fs.readFileSync(cache);
    const isOfThisBundle = stored.toString("latin1", 0, BUNDLE_HASH.length) === BUNDLE_HASH;
    return isOfThisBundle ? stored.subarray(BUNDLE_HASH.length) : undefined;
  } catch {
    return undefined;
  }
}

function keepCompiled(script: Script): void {
  const draft = `${cache}.${process.pid}`;
  try {
    fs.writeFileSync(draft, Buffer.concat([Buffer.from(BUNDLE_HASH), script.createCachedData()]));
    fs.renameSync(draft, cache);
  } catch {
    if (fs.existsSync(draft)) fs.rmSync(draft); // The next run compiles again.
  }
}

const cachedData = readCompiled();
const source = `(function(module,require,__filename){${fs.readFileSync(bundle, "utf8")}\n})`;
const script = new Script(source, { filename: bundle, cachedData });
const main = { exports: {} as { cli(): Promise<{ finished: Promise<{ hasRun: boolean }> }> } };
script.runInThisContext()(main, require, bundle);

main.exports
  .cli()
  .then(({ finished }) => finished)
  .then(({ hasRun }) => hasRun && (!cachedData || script.cachedDataRejected) && keepCompiled(script));
