// Between whole objects, as the catalogue stores them, and their anchors, as the linker is given them.
// Tracks go by catalogue key on both sides.
import type { Instant } from '../../astro/time';
import type { Ruling } from '../../catalog/decisions';
import type { Outline } from '../../catalog/hypotheses';
import type { Hypothesis, LinkedObject, OrbitSummary } from '../../inference/types';
import type { Anchoring, StoredPart } from './anchors';
import { contenders } from './contenders';

/** A fit of anchors is none of the whole candidate, and the reverse, so neither is passed on. */
const NO_FIT = new Float64Array();

/** The orbit of fewer tracks is too vague to start a fit from. */
const FEWEST_FOR_START = 3;

export class Abridgement {
  /** The stored candidates that the linker is given: of those that touch a core, only the contenders. */
  readonly given: Outline[];
  readonly #anchorOf = new Map<number, number>();
  readonly #coreOf = new Map<number, number[]>();
  readonly #objectOf = new Map<number, LinkedObject>();
  readonly #lnWeights: Map<string, number>;

  /** With no `anchoring`, nothing is left out. */
  constructor(
    readonly stored: StoredPart,
    readonly anchoring: Anchoring = { leftOut: new Map(), cores: [] },
  ) {
    for (const [anchor, others] of anchoring.leftOut) {
      for (const track of others) this.#anchorOf.set(track, anchor);
    }
    for (const core of anchoring.cores) for (const track of core) this.#coreOf.set(track, core);
    for (const object of stored.objects) for (const track of object.tracks) this.#objectOf.set(track, object);
    const weighed = stored.outlines.filter(({ lnWeight }) => Number.isFinite(lnWeight));
    this.#lnWeights = new Map(weighed.map(({ tracks, lnWeight }) => [tracks.join(), lnWeight]));
    const contending = contenders(anchoring.cores.length > 0 ? stored.outlines : [], stored.objects);
    this.given = stored.outlines.filter((each) => contending.has(each) || !this.touchesCore(each.tracks));
  }

  /** The stored objects that have tracks left out. */
  get abridged(): LinkedObject[] {
    return this.stored.objects.filter(({ tracks }) => tracks.some((track) => this.#anchorOf.has(track)));
  }

  storedLnWeight(tracks: readonly number[]): number | undefined {
    return this.#lnWeights.get(tracks.join());
  }

  startOf(track: number): Instant {
    return this.stored.starts.get(track) ?? 0;
  }

  shorten(tracks: readonly number[]): number[] {
    return tracks.filter((track) => !this.#anchorOf.has(track));
  }

  lengthen(tracks: readonly number[]): number[] {
    return tracks.flatMap((track) => [track, ...this.leftOutFor(track)]).sort((x, y) => x - y);
  }

  leftOutFor(anchor: number): number[] {
    return this.anchoring.leftOut.get(anchor) ?? [];
  }

  touchesCore(tracks: readonly number[]): boolean {
    return tracks.some((track) => this.#coreOf.has(track));
  }

  shareCore(a: number, b: number): boolean {
    return this.#coreOf.has(a) && this.#coreOf.get(a) === this.#coreOf.get(b);
  }

  /** Whether these tracks take all or none of each core. */
  keepsCores(tracks: readonly number[]): boolean {
    const cores = tracks.map((track) => this.#coreOf.get(track)).filter((core) => core !== undefined);
    return [...new Set(cores)].reduce((total, core) => total + core.length, 0) === cores.length;
  }

  /** A decision on a track that is left out holds for its anchor. */
  shortenRulings(rulings: readonly Ruling[]): Ruling[] {
    const moved = new Map<string, Ruling>();
    for (const ruling of rulings) {
      const [a, b] = [ruling.a, ruling.b].map((track) => this.#anchorOf.get(track) ?? track);
      if (a !== b) moved.set(`${a},${b},${ruling.verdict}`, { a, b, verdict: ruling.verdict });
    }
    return [...moved.values()];
  }

  shortenObjects(objects: readonly LinkedObject[]): LinkedObject[] {
    return objects.map((object) => ({ ...object, tracks: this.shorten(object.tracks) }));
  }

  shortenHypotheses(hypotheses: readonly Hypothesis[]): Hypothesis[] {
    return hypotheses.map((hypothesis) => {
      const tracks = this.shorten(hypothesis.tracks);
      if (tracks.length === hypothesis.tracks.length && hypothesis.fit.length > 0) return hypothesis;
      return { ...hypothesis, tracks, fit: NO_FIT, near: this.#mainOrbit(hypothesis.tracks)?.best };
    });
  }

  lengthenObjects(objects: readonly LinkedObject[]): LinkedObject[] {
    return objects.map((object) => {
      const tracks = this.lengthen(object.tracks);
      const { orbit } = object;
      if (!orbit || tracks.length === object.tracks.length) return { ...object, tracks };
      const manoeuvres = this.#merged(
        object.tracks,
        orbit,
        (each) => each.manoeuvres,
        (time) => time,
      );
      const burns = this.#merged(
        object.tracks,
        orbit,
        (each) => each.burns ?? [],
        ({ from, to }) => (from + to) / 2,
      );
      return { ...object, tracks, orbit: { ...orbit, manoeuvres, burns } };
    });
  }

  /**
   * The tracks left out add the same to the weight of every candidate that holds their anchor: just so
   * much that their stored object keeps its weight, and so its standing beside the candidates left alone.
   */
  lengthenHypotheses(hypotheses: readonly Hypothesis[]): Hypothesis[] {
    const found = new Map(hypotheses.map(({ tracks, lnWeight }) => [tracks.join(), lnWeight]));
    const lnGains = new Map<number, number>();
    for (const { tracks } of this.abridged) {
      const anchors = this.shorten(tracks);
      const [whole, short] = [this.storedLnWeight(tracks), found.get(anchors.join())];
      // Where either weight is missing, each track is taken to add as much as the average one.
      const lnGainEach =
        whole !== undefined && short !== undefined
          ? (whole - short) / (tracks.length - anchors.length)
          : (whole ?? short ?? 0) / ((whole === undefined ? anchors : tracks).length - 1);
      for (const anchor of anchors) lnGains.set(anchor, lnGainEach * this.leftOutFor(anchor).length);
    }
    return hypotheses.map((hypothesis) => {
      const tracks = this.lengthen(hypothesis.tracks);
      if (tracks.length === hypothesis.tracks.length) return hypothesis;
      const lnGain = hypothesis.tracks.reduce((total, track) => total + (lnGains.get(track) ?? 0), 0);
      return { ...hypothesis, tracks, lnWeight: hypothesis.lnWeight + lnGain, fit: NO_FIT };
    });
  }

  /**
   * Along each stretch of a core the stored manoeuvres stay, since they were found with more tracks. One
   * that the anchors show is taken only where none was stored, or it could be the same one, misplaced.
   */
  #merged<Event>(
    given: readonly number[],
    found: OrbitSummary,
    eventsOf: (orbit: OrbitSummary) => Event[],
    timeOf: (event: Event) => Instant,
  ): Event[] {
    const stretches: number[][] = [];
    for (const track of given.toSorted((x, y) => this.startOf(x) - this.startOf(y))) {
      const last = stretches.at(-1);
      if (last && this.shareCore(last[0], track)) last.push(track);
      else stretches.push([track]);
    }
    let events = eventsOf(found);
    stretches.forEach((anchors, index) => {
      if (!this.touchesCore(anchors)) return;
      const [first, to] = [anchors[0], anchors[anchors.length - 1]].map((track) => this.startOf(track));
      const from = this.startOf(this.leftOutFor(anchors[0])[0] ?? anchors[0]);
      const along = (event: Event): boolean => timeOf(event) > from && timeOf(event) < to;
      const orbit = this.#objectOf.get(anchors[0])?.orbit;
      const stored = orbit ? eventsOf(orbit).filter(along) : [];
      const seenAgain = stored.some((event) => timeOf(event) > first || index > 0);
      events = [...stored, ...events.filter((event) => !(seenAgain && along(event)))];
    });
    return events.toSorted((x, y) => timeOf(x) - timeOf(y));
  }

  /** Of the stored object that holds most of these tracks. */
  #mainOrbit(tracks: readonly number[]): OrbitSummary | null {
    const shares = new Map<LinkedObject | undefined, number>();
    for (const track of tracks) {
      const object = this.#objectOf.get(track);
      shares.set(object, (shares.get(object) ?? 0) + 1);
    }
    const [main] = [...shares].reduce((x, y) => (y[1] > x[1] ? y : x));
    return main && main.tracks.length >= FEWEST_FOR_START ? main.orbit : null;
  }
}
