// Joins the needs of the old jobs into one call: what most Linux jobs share becomes inputs, and the rest goes into rows.

import { isDeepStrictEqual } from "node:util";
import { stringify } from "yaml";
import { type MatrixJob, matrixFor } from "../../perl/matrix.ts";
import { DEVELOPMENT_PERL } from "./actions.ts";
import { joinWants } from "./commands.ts";
import { type Adopted, modulesByDebianName } from "./distributions.ts";
import type { JobNeeds } from "./job-needs.ts";
import { EVERY_PERL, type Machine } from "./machines.ts";
import { systemOf, type Variables, type YamlObject } from "./old-workflows.ts";
import type { Services } from "./services.ts";

export interface Carried {
  inputs: Variables;
  secrets: Variables;
}

/** One row of the new matrix, with the inputs that a row may have of its own. */
interface TestRow {
  title: string;
  isForCoverage: boolean;
  machine: Machine;
  env: Variables;
  services: Services;
  inputs: Variables;
}

/** The value of an input, with what the flags and the settings file add to it. */
type WithGiven = (name: string, value: string) => string;

type RowSettings = Pick<TestRow, "env" | "services" | "inputs">;

const PACKAGES = { Linux: "apt-packages", macOS: "brew-packages", Windows: "choco-packages" };
/** A Perl and its tools come with a job, unless it runs in a container. */
const PERL_PACKAGE = /^(perl|cpanminus|cpanm|cpm|carton|strawberryperl|liblocal-lib-perl|libdist-zilla.*-perl)$/i;
/** How the items of each such input are joined. */
const ROW_INPUTS = { prereqs: ", ", "extra-modules": "\n", "configure-args": " ", setup: "\n" };

const distinct = <Item>(items: Item[]): Item[] => [
  ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
];
const linesOf = (variables: Variables) =>
  Object.entries(variables)
    .map(([name, value]) => `${name}=${value}\n`)
    .join("");
const variablesIn = (lines: string): Variables =>
  Object.fromEntries([...lines.matchAll(/^(\w+)=(.*)/gm)].map((match) => match.slice(1)));
const systemIn = ({ machine }: TestRow) => systemOf(machine.os);
const isOnSameMachine = (a: TestRow, b: TestRow) => isDeepStrictEqual(a.machine, b.machine);
const settingsOf = ({ env, services, inputs }: TestRow) => JSON.stringify([env, services, inputs]);
const withoutEmpty = (values: Variables): Variables =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value));

/** A list of Perls that the old workflow computed becomes every Perl that the distribution supports. */
function machinesFor(machine: Machine, usual: MatrixJob[], hasDevelopment: boolean): Machine[] {
  if (machine.perl !== EVERY_PERL) return [machine];
  if (systemOf(machine.os) !== "Linux") return [{ ...machine, perl: "latest" }];
  const onLinux = usual.filter((job) => systemOf(job.os) === "Linux" && !job["multi-thread"]);
  const development = { os: machine.os, container: "perldocker/perl-tester:devel", "allow-failure": true } as const;
  return [...onLinux.map((job) => ({ ...machine, ...job })), ...(hasDevelopment ? [development] : [])];
}

function rowFor(
  { job, wants, env, services }: JobNeeds,
  machine: Machine,
  moduleOf: (name: string) => string | undefined,
): TestRow {
  const input = PACKAGES[systemOf(machine.os)];
  // Debian's modules are for Debian's Perl, and the job gets another.
  const asModule = (name: string) => (!machine.container && /^lib.*-perl$/.test(name) ? moduleOf(name) : undefined);
  const packages = distinct(wants[input] ?? []).filter((name) => machine.container || !PERL_PACKAGE.test(name));
  const all = joinWants([wants, { "extra-modules": packages.flatMap((name) => asModule(name) ?? []) }]);
  const itemsOf = (name: string) => (name === "setup" ? (all.setup ?? []) : distinct(all[name] ?? []).sort());
  const inputs = withoutEmpty({
    ...Object.fromEntries(Object.entries(ROW_INPUTS).map(([name, between]) => [name, itemsOf(name).join(between)])),
    [input]: packages.filter((name) => !asModule(name)).join(" "),
  });
  return { title: job.title, isForCoverage: "coverage" in wants, machine, env, services, inputs };
}

/** Each row once. The build job measures the coverage, so a job for that needs no row if another has its machine and more. */
function withoutRepeats(all: TestRow[]): TestRow[] {
  const rows = all.filter(
    (row, index) =>
      index === all.findIndex((other) => isOnSameMachine(row, other) && settingsOf(row) === settingsOf(other)),
  );
  const isWithin = (row: TestRow, other: TestRow) =>
    (["env", "services", "inputs"] as const).every((part) =>
      isDeepStrictEqual({ ...other[part], ...row[part] }, other[part]),
    );
  return rows.filter(
    (row) =>
      !row.isForCoverage ||
      !rows.some((other) => !other.isForCoverage && isOnSameMachine(row, other) && isWithin(row, other)),
  );
}

/** The build job gets these settings too, so they are those of a Linux row. Among equals, the row that needs the most. */
function commonest(rows: TestRow[]): TestRow | undefined {
  const usual = rows.filter((row) => systemIn(row) === "Linux" && !row.machine.container);
  const score = (row: TestRow) =>
    100 * usual.filter((other) => settingsOf(other) === settingsOf(row)).length +
    Object.keys({ ...row.env, ...row.services, ...row.inputs }).length;
  return usual.toSorted((a, b) => score(b) - score(a))[0];
}

/** What a row must say because it differs from the inputs. Each key replaces the input of its name. */
function ownKeys(row: TestRow, shared: RowSettings, withGiven: WithGiven): YamlObject {
  const names = [...Object.keys(ROW_INPUTS), ...(row.inputs[PACKAGES[systemIn(row)]] ? [PACKAGES[systemIn(row)]] : [])];
  const inputs = names.flatMap((name) =>
    row.inputs[name] === shared.inputs[name] ? [] : [[name, withGiven(name, row.inputs[name] ?? "").trimEnd()]],
  );
  const hasOwnServices = systemIn(row) === "Linux" && !isDeepStrictEqual(row.services, shared.services);
  return {
    ...(!isDeepStrictEqual(row.env, shared.env) && { env: variablesIn(withGiven("env", linesOf(row.env))) }),
    ...(hasOwnServices && { services: row.services }),
    ...Object.fromEntries(inputs),
  };
}

/** Old YAML readers take `yes` and `22:22` for other things than text, so such values are quoted. */
const YAML_STYLE = { lineWidth: 0, aliasDuplicateObjects: false, version: "1.1" } as const;

function rowsText(rows: YamlObject[]): string {
  const isShort = (row: YamlObject) => !/\\n/.test(JSON.stringify(row)) && JSON.stringify(row).length < 110;
  return rows
    .map((row) =>
      isShort(row) ? `- ${stringify(row, { ...YAML_STYLE, collectionStyle: "flow" })}` : stringify([row], YAML_STYLE),
    )
    .join("");
}

/** The default matrix is kept, unless its other systems and Perls would lack something that the old jobs had. */
function matrixInputs(rows: TestRow[], shared: RowSettings, usual: MatrixJob[], withGiven: WithGiven): Variables {
  const isPlain = (row: TestRow) => Object.keys(ownKeys(row, shared, withGiven)).length === 0;
  // Rows on one machine need names, to be told apart in the summary.
  const nameFor = (row: TestRow) =>
    rows.some((other) => other !== row && isOnSameMachine(other, row)) &&
    !isPlain(row) &&
    !row.title.includes("${{") && { name: row.title };
  const written = rows.map((row) => ({ ...nameFor(row), ...row.machine, ...ownKeys(row, shared, withGiven) }));
  const needsMachine =
    Object.keys(shared.services).length || ["setup", ...Object.values(PACKAGES)].some((name) => shared.inputs[name]);
  const fitsEverywhere = rows.every((row) => rows.some((other) => systemIn(other) === systemIn(row) && isPlain(other)));
  if (needsMachine || !fitsEverywhere) return { matrix: rowsText(written) };
  const inDefault = (row: YamlObject) => usual.some((job) => isDeepStrictEqual({ ...job }, row));
  return { "extra-rows": rowsText(written.filter((row) => !inDefault(row))) };
}

export function carry(needs: JobNeeds[], { dir, hasTarball }: Adopted, withGiven: WithGiven): Carried {
  let debian: Map<string, string> | undefined;
  const moduleOf = (name: string) => {
    debian ??= modulesByDebianName(dir);
    return debian.get(name);
  };
  const wants = joinWants(needs.map((job) => job.wants));
  const usual = matrixFor(dir, !hasTarball);
  const machinesOf = ({ machine }: JobNeeds) => (machine ? machinesFor(machine, usual, DEVELOPMENT_PERL in wants) : []);
  const rows = withoutRepeats(needs.flatMap((job) => machinesOf(job).map((machine) => rowFor(job, machine, moduleOf))));
  const main: RowSettings = commonest(rows) ?? { env: {}, services: {}, inputs: {} };
  const packages = Object.values(PACKAGES).map((name) => [
    name,
    [main, ...rows].find(({ inputs }) => inputs[name])?.inputs[name] ?? "",
  ]);
  const shared = { ...main, inputs: { ...Object.fromEntries(packages), ...main.inputs } };

  const first = (name: string) => ({ [name]: wants[name]?.[0] ?? "" });
  const services = distinct(wants["coverage-to"] ?? []);
  const secretsIn = (part: "secretEnv" | "tokens"): Variables => Object.assign({}, ...needs.map((job) => job[part]));
  const inputs = {
    ...first("submodules"),
    ...first("mirror"),
    ...first("author-tests"),
    // Tests that one old job ran one at a time may not bear running side by side.
    ...(needs.every(({ machine, wants }) => !machine || wants["test-jobs"]) && first("test-jobs")),
    ...(services.length ? { "coverage-to": services.join(", ") } : first("coverage")),
    dependents: distinct(wants.dependents ?? []).join("\n"),
    env: linesOf(shared.env),
    services: Object.keys(shared.services).length ? stringify(shared.services, YAML_STYLE) : "",
    ...shared.inputs,
    ...matrixInputs(rows, shared, usual, withGiven),
  };
  return {
    inputs: withoutEmpty(inputs),
    secrets: withoutEmpty({ ...secretsIn("tokens"), SECRET_ENV: linesOf(secretsIn("secretEnv")) }),
  };
}
