import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../build/checkout.mjs';

/** Saves the manual's example as `name` in `folder`, word for word. */
export function writeLibraryExample(folder: string, name: string) {
  const [, code] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/library.md'), 'utf8'));
  writeFileSync(join(folder, name), code);
}
