// Results: to standard output, or to the file of --out.
import { fstatSync, writeFileSync } from 'node:fs';
import { writeWhole } from '../workflows/files';
import { printable } from './progress';

/** Node's own stream takes a write that filled the disk halfway for a whole one. */
function writeToFile(text: string): void {
  try {
    writeFileSync(process.stdout.fd, text);
  } catch (error) {
    process.stdout.emit('error', error);
  }
}

/** A pipe gets the text as it is; only a terminal has to be kept from control codes. */
export function writeResult(text: string, out?: string): void {
  if (out !== undefined) writeWhole(out, text);
  else if (fstatSync(process.stdout.fd).isFile()) writeToFile(text);
  else process.stdout.write(process.stdout.isTTY ? printable(text) : text);
}

/** One result, for people and for programs. */
export interface Answer {
  lines: [label: string, value: string][];
  json: object;
}

export function printAnswer({ lines, json }: Answer, options: { json?: boolean }, indent = 2): void {
  const width = 2 + Math.max(...lines.map(([label]) => label.length));
  const text = lines.map(([label, value]) => `${label.padEnd(width)}${value}\n`).join('');
  writeResult(options.json ? `${JSON.stringify(json, null, indent)}\n` : printable(text));
}
