import { randomUUID } from 'node:crypto';
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import type { PickedFile } from '../bridge';
import { Refusal } from '../refusal';

/** The files that the analyst picked or dropped. The window knows them only by unguessable tokens. */
export class PickedFiles {
  readonly #paths = new Map<string, string>();

  add(path: string): PickedFile {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new Refusal(`${path} does not exist. Pick the file again.`);
    if (!stats.isFile()) throw new Refusal(`${path} is not a file. If it is a folder, pick the files in it.`);
    const token = randomUUID();
    this.#paths.set(token, path);
    return { token, name: basename(path), bytes: stats.size };
  }

  pathOf(token: string): string {
    const path = this.#paths.get(token);
    if (path === undefined)
      throw new Refusal('That file was not picked in the app. Pick it, or drop it on the window.');
    return path;
  }
}
