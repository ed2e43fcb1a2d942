// Reading a batch of files, and the lists that go with them, for the command line and the library.
import type { Visit } from '../astro/records';
import { counted, describeProblem, InputError } from '../formats/errors';
import * as formats from '../formats/index';
import { accepted, columnsUsed, isBarren } from '../formats/read';
import type {
  FileTrack,
  ListedSite,
  Listing,
  ListOptions,
  Problem,
  ReadContext,
  Reading,
  ReadOptions,
  SourceFile,
} from '../formats/types';
import { readSource } from './files';
import { sha256 } from './provenance';

/** A path, or a file that was read already. */
export type Source = string | SourceFile;

/** The files that help to read those of tracks. */
export interface ContextSources {
  sites?: readonly Source[] | undefined;
  eop?: Source | undefined;
  leapSeconds?: Source | undefined;
}

export interface Inputs {
  files: { name: string; sha256: string; reading: Reading }[];
  /** The files of a batch that gave nothing, and were left out on request. */
  skipped: { name: string; problem: Problem }[];
  /** Of all files, with identifiers made distinct. */
  tracks: FileTrack[];
  options: ReadOptions;
  context: ReadContext;
}

const load = (source: Source): SourceFile => (typeof source === 'string' ? readSource(source) : source);

export class Reader {
  /** `tell` gets a line for the columns of each table, and for all that is assumed or left out. */
  constructor(
    private readonly tell: (line: string) => void,
    private readonly inspect = formats.inspectTracks,
  ) {}

  private announce(name: string, told: Omit<Listing<unknown>, 'items'> & { warnings?: string[] }): void {
    const used = Object.entries(told.columns).map(([role, column]) => `${role}=${column}`);
    if (used.length > 0) this.tell(`${name}: columns ${used.join(', ')}`);
    for (const note of told.notes)
      this.tell(`${told.warnings?.includes(note) ? 'warning' : 'note'}: ${name}: ${note}`);
    for (const problem of told.problems) this.tell(`skipped: ${describeProblem(name, problem)}`);
  }

  private async lists<Item>(
    sources: readonly Source[],
    read: (file: SourceFile) => Promise<Listing<Item>>,
  ): Promise<Item[]> {
    const lists: Item[][] = [];
    for (const source of sources) {
      const file = load(source);
      const listing = await read(file);
      this.announce(file.name, listing);
      lists.push(listing.items);
    }
    return lists.flat();
  }

  sites(sources: readonly Source[] = [], options?: ListOptions): Promise<ListedSite[]> {
    return this.lists(sources, (file) => formats.readSiteList(file, options));
  }

  known(sources: readonly Source[] = [], options?: ListOptions): Promise<formats.ElementSet[]> {
    return this.lists(sources, async (file) => {
      const { sets, ...told } = await formats.readElementSets(file, options);
      return { items: sets, ...told };
    });
  }

  /** A pointing that stands in two files counts once. */
  async pointings(sources: readonly Source[], options: ListOptions, context: ReadContext): Promise<Visit[]> {
    const visits = await this.lists(sources, (file) => formats.readVisitList(file, options, context));
    const keyOf = ({ site, start, raDeg, decDeg }: Visit): string => [site.code, start, raDeg, decDeg].join();
    return [...new Map(visits.map((visit) => [keyOf(visit), visit])).values()];
  }

  /** What is `given` counts for more than `stored`, a catalogue's own data. */
  async tracks(
    sources: readonly Source[],
    options: ReadOptions,
    given: ContextSources,
    stored: ReadContext,
  ): Promise<Inputs> {
    const context: ReadContext = {
      leapSeconds:
        given.leapSeconds === undefined
          ? stored.leapSeconds
          : formats.readLeapSeconds(load(given.leapSeconds)),
      sites: [...(stored.sites ?? []), ...(await this.sites(given.sites, options))],
      eop: given.eop === undefined ? stored.eop : formats.readEarthOrientation(load(given.eop)),
    };
    const files: Inputs['files'] = [];
    const skipped: Inputs['skipped'] = [];
    for (const source of sources) {
      const file = load(source);
      const { name } = file;
      const digest = sha256(file.bytes);
      const twin = files.find((each) => each.sha256 === digest);
      if (twin) {
        this.tell(`note: ${name} has the same content as ${twin.name}, and is read once.`);
        continue;
      }
      const found = await this.inspect(file, options, context);
      if (options.skipBadLines && sources.length > 1 && isBarren(found)) {
        const [first, ...others] = found.problems;
        const more = others.length > 0 ? ` It has ${counted(others.length, 'more problem')}.` : '';
        this.tell(`skipped: the whole of ${describeProblem(name, first)}${more}`);
        skipped.push({ name, problem: first });
        continue;
      }
      const reading = accepted(name, found, options);
      this.announce(name, { ...reading, columns: columnsUsed(reading) });
      files.push({ name, sha256: digest, reading });
    }
    if (files.length === 0 && skipped.length > 0) {
      const [{ name, problem }] = skipped;
      throw new InputError(name, { ...problem, cause: `None of the files gives a track. ${problem.cause}` });
    }
    const tracks = formats.combineTracks(
      files.map(({ name, reading }) => ({ name, tracks: reading.tracks })),
    );
    return { files, skipped, tracks, options, context };
  }
}
