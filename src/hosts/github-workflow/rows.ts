// From the `matrix`, `extra-rows` and `shards` inputs to the test jobs.

import { isDeepStrictEqual } from "node:util";
import { LINUX_FOR_OLD_PERLS } from "../../perl/matrix.ts";
import { BadInput } from "../../system/errors.ts";
import { serviceSlots } from "./services.ts";
import { isMapping, itemsOf, type Mapping, parseInput, textOf, type Value } from "./yaml-input.ts";

/** GitHub's limit for one matrix. */
const MOST_JOBS = 256;

/** The inputs that a row may replace for its own job. */
const REPLACED = [
  ...["env", "setup", "configure-args", "prereqs", "extra-modules"],
  ...["apt-packages", "brew-packages", "choco-packages"],
];
export const ROW_KEYS = [
  ...["name", "os", "perl", "distribution", "multi-thread", "container", "allow-failure", "services"],
  ...REPLACED,
];

/** A row of dist.yml's matrix. It also has the inputs that it replaces. */
export interface TestJob {
  /** Ends the name of its artifact. */
  id: string;
  /** The row's name, which its shards share. */
  row: string;
  name: string;
  os: Value;
  /** Undefined in a container whose own Perl is used. */
  perl?: string;
  distribution?: string;
  "multi-thread"?: string;
  container?: Value;
  "allow-failure": boolean;
  /** The slots as JSON. Undefined for those of the `services` input. */
  services?: string;
  shard?: string;
}

export function shardCount(text: string): number {
  const total = /^\d+$/.test(text || "1") ? Number(text || "1") : 0;
  if (total < 1 || total > MOST_JOBS)
    throw new BadInput(`shards cannot be "${text}". It takes a whole number from 1 to ${MOST_JOBS}.`);
  return total;
}

function listOfRows(what: string, value: Value | undefined = []): Mapping[] {
  if (Array.isArray(value) && value.every(isMapping)) return value;
  throw new BadInput(`${what} must be a list of rows, such as [{ os: macos-latest, perl: "5.40" }].`);
}

/** GitHub's own form: every combination of the lists, less `exclude`, and then extended by `include`. */
function combinations({ include, exclude, ...axes }: Mapping): Mapping[] {
  let all: Mapping[] = Object.keys(axes).length ? [{}] : [];
  for (const [key, values] of Object.entries(axes)) {
    if (!Array.isArray(values)) throw new BadInput(`${key} in matrix must be a list, or else matrix a list of rows.`);
    all = all.flatMap((row) => values.map((value) => ({ ...row, [key]: value })));
  }
  const agree = (row: Mapping, other: Mapping, keys: string[]) =>
    keys.every((key) => isDeepStrictEqual(row[key], other[key]));
  const excluded = listOfRows("exclude in matrix", exclude);
  const rows = all.filter((row) => !excluded.some((other) => agree(row, other, Object.keys(other))));
  const added: Mapping[] = [];
  for (const extra of listOfRows("include in matrix", include)) {
    const shared = Object.keys(extra).filter((key) => key in axes);
    const extended = rows.filter((row) => agree(row, extra, shared));
    for (const row of extended) Object.assign(row, extra);
    if (extended.length === 0) added.push(extra);
  }
  return [...rows, ...added];
}

/** The rows as they are written. An empty `matrix` has none. */
export async function readRows(matrix: string, extraRows: string): Promise<Mapping[]> {
  const given = await parseInput("matrix", matrix);
  const rows = [
    ...(isMapping(given) ? combinations(given) : listOfRows("matrix", given)),
    ...listOfRows("extra-rows", await parseInput("extra-rows", extraRows)),
  ];
  if (given && rows.length === 0) throw new BadInput("matrix has no rows.", "Leave it out to get the default ones.");
  return rows;
}

function choice(row: Mapping, key: string, words: string[]): string | undefined {
  const word = textOf(`${key} in a row`, row[key]).trim().toLowerCase();
  if (!word || words.includes(word)) return word || undefined;
  throw new BadInput(`${key} in a row cannot be "${word}". It takes ${words.join(" or ")}.`);
}

/** In an expression an empty value would fall back to the input, so "none" is a space. */
function replacedInputs(row: Mapping): Record<string, string> {
  const entries = REPLACED.filter((key) => key in row).map((key) => {
    const items = itemsOf(`${key} in a row`, row[key]);
    if (isMapping(row[key]) && items.some((item) => /\n./.test(item)))
      throw new BadInput(`Each value of ${key} in a row must be on one line.`);
    return [key, items.join("\n") || " "];
  });
  return Object.fromEntries(entries);
}

function jobOf(row: Mapping): Omit<TestJob, "id" | "row"> {
  const distribution = choice(row, "distribution", ["default", "strawberry"]);
  const threads = choice(row, "multi-thread", ["true", "false"]);
  const container = row.container || undefined;
  const image = textOf("The image of a row's container", isMapping(container) ? container.image : container);
  const os = row.os || (distribution === "strawberry" ? "windows-latest" : LINUX_FOR_OLD_PERLS);
  const system = (isMapping(os) ? Object.values(os) : [os]).flat().join(" ");
  const perl = textOf("perl in a row", row.perl) || (container ? undefined : "latest");
  if (container && /^(macos|windows)/i.test(system))
    throw new BadInput(`A row cannot have a container on ${system}. Containers need Linux.`);
  const isLinux = container || /ubuntu|linux/i.test(system);
  const title = ["Perl", perl, threads === "true" && "threaded", image ? `in ${image}` : `on ${system}`];
  return {
    name: textOf("name in a row", row.name) || title.filter(Boolean).join(" "),
    os,
    perl,
    distribution,
    "multi-thread": threads,
    container,
    "allow-failure": choice(row, "allow-failure", ["true", "false"]) === "true",
    services: "services" in row || !isLinux ? JSON.stringify(serviceSlots(isLinux ? row.services : {})) : undefined,
    ...replacedInputs(row),
  };
}

/** One job for each shard of each row. Rows that would have one name are numbered. */
export function testJobs(rows: Mapping[], shards: number): TestJob[] {
  if (rows.length * shards > MOST_JOBS)
    throw new BadInput(
      `${rows.length} rows in ${shards} shards are ${rows.length * shards} jobs, and GitHub allows ${MOST_JOBS}.`,
      "Use fewer shards, or give the matrix input fewer rows.",
    );
  const jobs = rows.map(jobOf);
  return jobs.flatMap((job, index) => {
    const earlier = jobs.slice(0, index).filter(({ name }) => name === job.name).length;
    const row = earlier ? `${job.name} (${earlier + 1})` : job.name;
    if (shards === 1) return { ...job, id: `${index + 1}`, row, name: row };
    return Array.from({ length: shards }, (_, at) => ({
      ...job,
      id: `${index + 1}-${at + 1}`,
      row,
      name: `${row}, shard ${at + 1} of ${shards}`,
      shard: `${at + 1}/${shards}`,
    }));
  });
}
