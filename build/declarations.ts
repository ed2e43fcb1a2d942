import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, runNode } from './checkout.mjs';
import { writeWhole } from './stamps.mjs';
import { TSC } from './tools.ts';

/** Writes the library's types, and returns the compiler's exit status. */
export function writeDeclarations(): number {
  const folder = join(ROOT, 'dist/types');
  rmSync(folder, { recursive: true, force: true });
  // They describe a CommonJS bundle, and only as such may their imports go without endings.
  writeWhole(join(folder, 'package.json'), '{ "type": "commonjs" }\n');
  return runNode([TSC, '--project', 'build/tsconfig.library.json']);
}
