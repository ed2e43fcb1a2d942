// Catalogues as documents: one is open at a time, and the recent ones are remembered.
import { existsSync, mkdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Host } from '../../core/api/context';
import type { CallArgs, CallName, CallResult } from '../../core/api/contract';
import { openSession, type Session } from '../../core/api/session';
import type { CatalogFile } from '../bridge';
import { CATALOG_EXTENSION } from './files';
import { withKeeper, type KeptSession } from './keeper';
import type { Preferences } from '../preferences';
import { Refusal } from '../refusal';
import type { Sample } from './samples';

const MOST_RECENT = 10;

export function catalogFile(path: string): CatalogFile {
  return { name: basename(path, `.${CATALOG_EXTENSION}`), path };
}

async function ask<Name extends CallName>(
  session: Session,
  name: Name,
  args: CallArgs<Name>,
): Promise<CallResult<Name>> {
  const reply = await session.call(name, args);
  if (!reply.ok) throw new Refusal(reply.error.message);
  return reply.value as CallResult<Name>;
}

interface Surroundings {
  host: Host;
  preferences: Preferences;
  /** Where the samples' catalogues are kept. */
  samplesFolder: string;
  onChange(): void;
}

export class Documents {
  readonly #around: Surroundings;
  #open: Session | null = null;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(surroundings: Surroundings) {
    this.#around = surroundings;
  }

  get current(): CatalogFile | null {
    return this.#open && catalogFile(this.#open.path);
  }

  session(): Session {
    if (!this.#open) throw new Refusal('No catalogue is open. Create or open one first.');
    return this.#open;
  }

  create(path: string): Promise<CatalogFile> {
    return this.#inTurn(() => {
      // A dialog's "Replace" is too slight a gesture to throw away decisions.
      if (existsSync(path)) {
        throw new Refusal(`${path} exists already, and was left as it is. Open it, or choose another name.`);
      }
      return this.#switchTo(path, { create: true });
    });
  }

  open(path: string): Promise<CatalogFile> {
    return this.#inTurn(() => this.#switchTo(resolve(path), { create: false }));
  }

  openSample(sample: Sample): Promise<CatalogFile> {
    return this.#inTurn(async () => {
      const { host, samplesFolder } = this.#around;
      mkdirSync(samplesFolder, { recursive: true });
      const path = join(samplesFolder, `${sample.title}.${CATALOG_EXTENSION}`);
      let isNew = false;
      const file = await this.#switchTo(path, {
        create: true,
        async prepare(session) {
          isNew = (await ask(session, 'runs.list', undefined)).length === 0;
          if (!isNew) return;
          session.importTracks({
            fileName: sample.title,
            ...(await host.jobs.run('sampleTracks', sample.id)),
          });
        },
      });
      if (isNew) await ask(this.session(), 'runs.start', { settings: sample.settings });
      return file;
    });
  }

  forget(paths: string[]): void {
    const { preferences, onChange } = this.#around;
    preferences.update({ recent: preferences.values.recent.filter((path) => !paths.includes(path)) });
    onChange();
  }

  close(): Promise<void> {
    return this.#inTurn(async () => {
      await this.#release();
      this.#around.preferences.update({ lastOpen: null });
      this.#around.onChange();
    });
  }

  /** Closes the catalogue but remembers it for the next launch. */
  shutDown(): Promise<void> {
    return this.#inTurn(() => this.#release());
  }

  /** The menu, the window and the file manager can all ask at once. */
  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#turn.then(work);
    this.#turn = result.catch(() => undefined);
    return result;
  }

  async #release(): Promise<void> {
    const session = this.#open;
    this.#open = null;
    await session?.close();
  }

  /** The open catalogue stays open unless the other one can be used. */
  async #switchTo(
    path: string,
    { create, prepare }: { create: boolean; prepare?(session: Session): Promise<void> },
  ): Promise<CatalogFile> {
    if (this.#open?.path === path) return catalogFile(path);
    const { host, preferences, onChange } = this.#around;
    // What a catalogue says while it is not on show, as when its run is stopped, is not news of the one that is.
    const emit: Host['emit'] = (name, payload) => {
      if (this.#open === session) host.emit(name, payload);
    };
    const session: KeptSession = withKeeper(openSession(path, { ...host, emit }, { create }));
    try {
      await prepare?.(session);
    } catch (error) {
      await session.close();
      throw error;
    }
    const previous = this.#open;
    this.#open = session;
    const others = preferences.values.recent.filter((each) => each !== path);
    preferences.update({ lastOpen: path, recent: [path, ...others].slice(0, MOST_RECENT) });
    onChange();
    await Promise.all([session.kept, previous?.close()]);
    return catalogFile(path);
  }
}
