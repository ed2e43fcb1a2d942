// Edits a catalogue at random until it is killed, and prints the state after each acknowledged edit.
import { writeSync } from 'node:fs';
import { openCatalog } from '../../core/catalog/file/open';
import { Random } from '../../core/inference/random';
import { randomEdit } from '../support/random-edits';
import { stateOf } from './state';

const [path, seed] = process.argv.slice(2);
const catalog = openCatalog(path);
const random = new Random(Number(seed), 'editor');
for (;;) {
  writeSync(1, `${JSON.stringify(stateOf(catalog))}\n`);
  while (randomEdit(catalog, random).status !== 'done');
}
