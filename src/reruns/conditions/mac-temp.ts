// Conditions: a temp folder like that of macOS, whose path ends in a slash and goes through a symbolic link.

import fs from "node:fs";
import path from "node:path";
import { readSource } from "../../system/text.ts";
import type { Condition, ConditionMaker } from "./condition.ts";

const name = "a TMPDIR like that of macOS";

const slash: Pick<Condition, "when" | "env" | "show"> = {
  when: "TMPDIR ends in a slash, as on macOS",
  env: ({ env }) => ({ TMPDIR: `${env.TMPDIR}/` }),
  show: (prove) => `TMPDIR="$(mktemp -d)/" ${prove}`,
};

const link: typeof slash = {
  when: "the path of TMPDIR goes through a symbolic link, as on macOS",
  // The names are short, because the path of a Unix socket has a limit.
  env({ parent, env }) {
    const folder = path.basename(env.TMPDIR ?? "tmp");
    fs.mkdirSync(path.join(parent, "p", folder), { recursive: true });
    fs.symlinkSync("p", path.join(parent, "v"));
    return { TMPDIR: path.join(parent, "v", folder) };
  },
  show: (prove) => `(d=$(mktemp -d); mkdir -p "$d/p/tmp"; ln -s p "$d/v"; TMPDIR="$d/v/tmp" ${prove})`,
};

const refine: Condition["refine"] = (_failure, { dir, builder }, test) => {
  if (/darwin/i.test(readSource(dir, test))) return undefined; // It does something else there.
  return /os_unsupported|OS unsupported|assert_os/.test(readSource(dir, builder.script?.file ?? ""))
    ? { level: "notice" }
    : {};
};

export const macTemp: ConditionMaker = ({ platform }) =>
  platform.windows
    ? [{ name, why: "Windows has its own kind" }]
    : [link, slash].map((each) => ({ code: "depends-on-tmpdir", name, refine, ...each }));
