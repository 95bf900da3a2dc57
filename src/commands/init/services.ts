// Carries a job's services over. Outside a container they are reached on 127.0.0.1, through a port that is published.

import { escapeRegExp } from "../../system/text.ts";
import { isMapping } from "./expressions.ts";

export type Services = Record<string, Record<string, unknown>>;

/** The keys of a service, and the number of services, that the reusable workflow takes. */
const KEYS = ["image", "env", "ports", "options", "volumes"];
const MOST_SERVICES = 4;
/** MySQL's clients take `localhost` to mean a socket file. */
const HOST = "127.0.0.1";
const USUAL_PORTS: [RegExp, number][] = [
  [/postg|timescale|pgvector/, 5432],
  [/mysql|mariadb|percona/, 3306],
  [/redis|valkey/, 6379],
  [/memcached/, 11211],
  [/mongo/, 27017],
  [/rabbitmq/, 5672],
  [/elasticsearch|opensearch/, 9200],
  [/mssql/, 1433],
  [/oracle/, 1521],
  [/firebird/, 3050],
];

/** A service may be given as its image alone. One with an empty image is not started. */
const entriesIn = (services: unknown) =>
  Object.entries(isMapping(services) ? services : {})
    .map(([name, service]) => [name, isMapping(service) ? service : { image: service }] as const)
    .filter(([, { image }]) => image);

/** For `5432` the runner would choose the outer port. It gets the same number, so that a variable can name it. */
const portsOf = ({ ports }: Record<string, unknown>): string[] =>
  [ports ?? []].flat().map((port) => String(port).replace(/^(\d+)(\/\w+)?$/, "$1:$1$2"));

/** What `job.services.NAME.ports[5432]` reads. */
export function portsContext(services: unknown): object {
  const pairs = (ports: string[]) => ports.map((port) => port.replace(/\/.*/, "").split(":").reverse());
  return Object.fromEntries(
    entriesIn(services).map(([name, service]) => [name, { ports: Object.fromEntries(pairs(portsOf(service))) }]),
  );
}

/** Matches the service's name as a host: in a URL, in a DSN, after an option, or as the value of a variable like PGHOST. */
function asHost(name: string): RegExp {
  const before = String.raw`@|//|(?:host(?:name)?|server|addr(?:ess)?)s?(?:_name)?[=\s]["']?|\s-h\s*`;
  const word = escapeRegExp(name);
  return new RegExp(String.raw`(?<=${before}|=(?=${word}:\d))${word}(?![\w.-]|(?::[^/@\s]*)?@)(?::(\d+))?`, "gi");
}

/** `text` with this machine's address in place of the names of the services. */
export const throughLoopback = (text: string, services: Services): string =>
  Object.keys(services).reduce(
    (rest, name) => rest.replace(asHost(name), (_, port) => (port ? `${HOST}:${port}` : HOST)),
    text,
  );

/**
 * `addresses` is given for a job that moves out of its container, and has the texts that may name a service's port.
 * Such a job reached every port of a service without publishing it.
 */
export function carryServices(written: unknown, addresses?: string): { services: Services; left: string[] } {
  const left: string[] = typeof written === "string" ? [`services: ${written}`] : [];
  const carried = entriesIn(written).flatMap(([name, service], index) => {
    if (index >= MOST_SERVICES) {
      left.push(`The service ${name}, because the workflow starts at most ${MOST_SERVICES}.`);
      return [];
    }
    const kept = Object.entries(service).filter(([key, value]) => {
      const isKept = KEYS.includes(key) && !/\$\{\{(?! vars\.\w+ \}\})/.test(JSON.stringify(value));
      if (!isKept) left.push(`The key "${key}" of the service ${name}.`);
      return isKept;
    });
    if (!kept.some(([key]) => key === "image")) return [];
    const published = portsOf(Object.fromEntries(kept));
    const named = [...(addresses ?? "").matchAll(asHost(name))].flatMap(([, port]) => port ?? []);
    const usual = USUAL_PORTS.find(([image]) => image.test(String(service.image)))?.[1];
    const inner = [...named, ...published.map((port) => port.replace(/.*:|\/.*/g, "")), ...(usual ? [usual] : [])];
    const ports = addresses === undefined ? published : [...new Set(inner.map((port) => `${port}:${port}`))];
    if (addresses !== undefined && !ports.length) left.push(`The port of the service ${name}. Add it under "ports".`);
    return [[name, { ...Object.fromEntries(kept), ...(ports.length && { ports }) }] as const];
  });
  return { services: Object.fromEntries(carried), left };
}
