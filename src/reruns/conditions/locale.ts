// Conditions: a German locale, and none at all.

import fs from "node:fs";
import path from "node:path";
import { capture } from "../../system/capture.ts";
import { remove, sha256, stamp } from "../../system/files.ts";
import { isFile } from "../../system/text.ts";
import { which } from "../../system/which.ts";
import type { Condition, ConditionInputs, ConditionMaker, Untried } from "./condition.ts";
import { setting } from "./condition.ts";

const GERMAN = "de_DE.UTF-8";
const NAME = "a German locale";
/** Perl uses the locale only where it is asked to, but C code and other programs always may. */
const ASKS = String.raw`locale|langinfo|gettext|\bLANG\b|\bLC_[A-Z]+\b|str(ftime|error|coll|tod|xfrm)|\bPOSIX\b`;
const RUNS = String.raw`\b(system|qx|readpipe|open[23]|run3?|IPC::\w+|XSLoader|DynaLoader)\b|\x60|-\|`;
const USES_LOCALE = new RegExp(`${ASKS}|${RUNS}`, "i");

/** The folder for LOCPATH: "" where the machine has the locale, and undefined where it cannot be made. */
async function germanFolder(inputs: ConditionInputs): Promise<string | undefined> {
  const { env, platform, toolCache, place } = inputs;
  const [locale, localedef] = ["locale", "localedef"].map((name) => which(name, env, platform));
  const listed = locale && (await capture({ file: locale, args: ["-a"], env }, inputs));
  if (listed && /^de_DE\.utf-?8$/im.test(listed.stdout)) return "";
  if (!localedef) return undefined;

  const version = sha256(stamp(localedef)?.replace(/^\d+/, "") ?? "").slice(0, 12);
  const kept = path.join(toolCache, "dist-build-locales", version);
  if (isFile(path.join(kept, GERMAN, "LC_NUMERIC"))) return kept;
  const made = fs.mkdtempSync(path.join(place, "locale-"));
  fs.chmodSync(made, 0o755);
  const args = ["-i", "de_DE", "-f", "UTF-8", path.join(made, GERMAN)];
  if (!(await capture({ file: localedef, args, env }, inputs)).ok) return undefined;
  const draft = `${kept}-${process.pid}`;
  try {
    fs.cpSync(made, draft, { recursive: true });
    fs.renameSync(draft, kept);
  } catch {
    if (fs.existsSync(draft)) remove(draft); // The next run makes it again.
  }
  return made;
}

async function german(inputs: ConditionInputs): Promise<Condition | Untried> {
  // Before 5.22, `$!` is always in the locale's language.
  const isOld = Number(inputs.perl.version.split(".")[1]) < 22;
  if (!inputs.text.mentions(USES_LOCALE) && !(isOld && inputs.text.mentions(/\$!/)))
    return { name: NAME, why: "nothing in the code uses the locale" };
  const folder = await germanFolder(inputs);
  if (folder === undefined) return { name: NAME, why: "this machine lacks it, and localedef cannot make it" };
  const env = { LC_ALL: GERMAN, LANG: GERMAN, LANGUAGE: undefined, ...(folder && { LOCPATH: folder }) };
  const making = `export LOCPATH=$(mktemp -d); localedef -i de_DE -f UTF-8 $LOCPATH/${GERMAN}; `;
  const show = (prove: string) => (folder ? `(${making}LC_ALL=${GERMAN} ${prove})` : `LC_ALL=${GERMAN} ${prove}`);
  return { code: "depends-on-locale", name: NAME, when: "the locale is German", env, show };
}

export const locales: ConditionMaker = async (inputs) => {
  if (inputs.platform.windows)
    return [NAME, "LANG=C"].map((name) => ({ name, why: "Windows does not take a locale from the environment" }));
  const first = await german(inputs);
  const plain: Condition = {
    code: "needs-utf8-locale",
    name: "LANG=C",
    when: "the locale is C, with no UTF-8",
    further: "why" in first ? undefined : USES_LOCALE,
    ...setting(inputs.platform, { LC_ALL: "C", LANG: "C", LANGUAGE: undefined }, { LC_ALL: "C" }),
  };
  return [first, plain];
};
