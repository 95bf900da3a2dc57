// Finds the shipped certificates that are valid now and expire soon. That is a fault only if a test then fails.

import { X509Certificate } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { ShippedText } from "../shipped-text.ts";

export interface Certificate {
  file: string;
  /** As 2027-03-01. */
  lastDay: string;
}

const PEM = /-----BEGIN CERTIFICATE-----[\sA-Za-z0-9+/=]+-----END CERTIFICATE-----/g;
const HOLDS_CERTIFICATE = /\.(pem|crt|cert?|der|ca)$|(^|\/)(cert\w*|ssl|tls)\//i;
const MOST_BYTES = 64 * 1024; // A larger file is a bundle of authorities, where one is always about to expire.

function endOf(certificate: string | Buffer): number {
  try {
    return Date.parse(new X509Certificate(certificate).validTo);
  } catch {
    return Number.NaN; // It is a key, or broken on purpose.
  }
}

function certificatesIn(text: ShippedText, file: string): (string | Buffer)[] {
  if (!HOLDS_CERTIFICATE.test(file)) return text.textOf(file).match(PEM) ?? [];
  const whole = path.join(text.folder, file);
  const stat = fs.lstatSync(whole, { throwIfNoEntry: false });
  const bytes = stat?.isFile() && stat.size < MOST_BYTES ? fs.readFileSync(whole) : undefined;
  return bytes ? (bytes.toString("latin1").match(PEM) ?? [bytes]) : [];
}

/** The earliest first. */
export function certificatesRunningOut(text: ShippedText, seconds: number): Certificate[] {
  const now = Date.now();
  return text.files
    .flatMap((file) => certificatesIn(text, file).map((each) => ({ file, end: endOf(each) })))
    .filter(({ end }) => end > now && end < now + seconds * 1000)
    .sort((a, b) => a.end - b.end)
    .map(({ file, end }) => ({ file, lastDay: new Date(end).toISOString().slice(0, 10) }));
}

export const isNamedIn = (code: string, { file }: Certificate): boolean => code.includes(path.posix.basename(file));
