import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../build/checkout.mjs';

/** What each example of the manual must print, in their order. */
const OUTPUTS = [
  /^(?:\S+ and \S+: [01]\.\d{3}\n){5}\d+ tracks: a = (?:3[89]|4[0-6])\d{3} ± \d+ km\n$/,
  /^It asks for timeScale\n1 track, without line 3\n$/,
  /^Wrote 3 objects, fitted to .*\nNamed: 80001, 80002, 80003\n$/,
  /^[1-9]\d+ tracks make [1-9]\d* linked objects\n$/,
  /^Accepting: done. Rejecting it too: refused\n(?:SL-\d{6}: \d+ tracks, i = [\d.]+°\n){3}$/,
  /^3 named objects in 3 files\n$/,
  /^\S+,\S+: ln B = [1-9][\d.]+\r?\n$/,
];

/** The manual's examples, word for word. */
export function libraryExamples() {
  const manual = readFileSync(join(ROOT, 'docs/library.md'), 'utf8');
  const blocks = [...manual.matchAll(/```(js|python)\n(.*?)```/gs)];
  if (blocks.length !== OUTPUTS.length) throw new Error('An example of the manual has no expected output.');
  return blocks.map(([, language, code], at) => ({
    name: `example-${at}.${language === 'js' ? 'mjs' : 'py'}`,
    code,
    output: OUTPUTS[at],
    isPython: language === 'python',
    needsCatalog: code.includes('streaklink/catalog'),
  }));
}
