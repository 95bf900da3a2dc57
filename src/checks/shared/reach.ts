// Tells how surely each of a distribution's modules is loaded.

import { fileOfModule, moduleOfFile } from "../../perl/names.ts";
import type { Reading } from "../../perl/source/reading.ts";
import type { Load } from "../../perl/source/scan.ts";

/**
 * `always`: by the main module, a script or a test. `optional`: by code that can do without it. `picked`: only by a
 * name that the user gives, as a back end is. `unloaded`: by nothing that ships.
 */
export type Reach = "always" | "optional" | "picked" | "unloaded";

/** Namespaces whose members a framework loads by name. */
const PLUGGABLE = /::(Adapt[eo]r|Back[eE]nd|Driver|Engine|Handler|Middleware|Plugin)s?::/;

export class LoadGraph {
  /** `modules` maps a path such as "Demo/Sum.pm" to the shipped file. */
  constructor(
    private readonly modules: Map<string, string>,
    private readonly read: (file: string) => Reading,
  ) {}

  /** `roots`, and the modules that they lead to by the loads that count. */
  closure(roots: string[], counts: (load: Load, by: Reading) => boolean): Set<string> {
    const reached = new Set(roots);
    for (const file of reached) {
      const reading = this.read(file);
      for (const load of reading.loads) {
        const module = this.modules.get(fileOfModule(load.name));
        if (module && counts(load, reading)) reached.add(module);
      }
    }
    return reached;
  }

  /** By shipped file. `roots` are the files that are surely run. */
  reach(roots: string[]): Map<string, Reach> {
    const files = [...this.modules.values()];
    const readings = [...new Set([...roots, ...files])].map(this.read);
    // A sub that loads a module may be called only where that works.
    const isSure = ({ optional, lazy }: Load, by: Reading) => !optional && !(lazy && (by.asksPerl || by.asksSystem));
    const unsure = (by: Reading) => by.loads.filter((load) => !isSure(load, by)).map(({ name }) => name);
    const tried = readings.flatMap((by) => [...unsure(by), ...by.tried]);
    const namespaces = new Set(readings.flatMap((reading) => reading.namespaces));
    const isPicked = (name: string) =>
      PLUGGABLE.test(name) || [...name.matchAll(/::/g)].some(({ index }) => namespaces.has(name.slice(0, index)));
    const picked = [...this.modules].flatMap(([built, file]) => (isPicked(moduleOfFile(built)) ? file : []));

    const optional = tried.flatMap((name) => this.modules.get(fileOfModule(name)) ?? []);

    const groups: [Reach, Iterable<string>][] = [
      ["unloaded", files],
      ["picked", this.closure(picked, isSure)],
      ["optional", this.closure(optional, isSure)],
      ["always", this.closure(roots, isSure)],
    ];
    return new Map(groups.flatMap(([reach, members]) => [...members].map((file) => [file, reach] as const)));
  }
}
