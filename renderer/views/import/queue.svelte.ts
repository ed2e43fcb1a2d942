import type { FilePreview } from '../../../core/api/calls/exchange';
import type { ReadOptions } from '../../../core/formats/types';
import type { PickedFile } from '../../../electron/bridge';
import { call } from '../../lib/api';
import { errorMessage } from '../../lib/errors';
import { perCatalogue } from '../../state/catalogue.svelte';

/** A file that waits to be imported, with how it reads under the choices made so far. */
export class Waiting {
  readonly file: PickedFile;
  preview = $state.raw<FilePreview>();
  error = $state<string>();
  reading = $state(true);
  /** Undefined until the analyst makes a choice: the remembered ones apply. */
  #chosen = $state.raw<ReadOptions>();
  #requests = 0;

  constructor(file: PickedFile) {
    this.file = file;
    void this.read();
  }

  get options(): ReadOptions {
    return this.#chosen ?? this.preview?.options ?? {};
  }

  get ready(): boolean {
    return !this.reading && this.preview?.usable === true;
  }

  choose(change: ReadOptions): void {
    this.#chosen = { ...this.options, ...change };
    void this.read();
  }

  forgetChoices(): void {
    this.#chosen = {};
    void this.read();
  }

  async read(): Promise<void> {
    const request = ++this.#requests;
    this.reading = true;
    const [preview, error] = await call('import.preview', {
      token: this.file.token,
      options: this.#chosen,
    }).then(
      (answer) => [answer, undefined] as const,
      (cause: unknown) => [undefined, errorMessage(cause)] as const,
    );
    if (request === this.#requests) Object.assign(this, { preview, error, reading: false });
  }
}

class Queue {
  files = $state.raw<Waiting[]>([]);
  shown = $state.raw<Waiting>();

  add(picked: readonly PickedFile[]): void {
    const added = picked.map((file) => new Waiting(file));
    this.files = [...this.files, ...added];
    this.shown = added[0];
  }

  remove(gone: readonly Waiting[]): void {
    this.files = this.files.filter((waiting) => !gone.includes(waiting));
    if (this.shown && gone.includes(this.shown)) this.shown = this.files.at(0);
  }

  /** After a site or other reference data has changed. */
  readAgain(): void {
    for (const waiting of this.files) void waiting.read();
  }
}

/** It outlives a visit to another view, as for adding a site. */
export const keptQueue = perCatalogue(() => new Queue());
