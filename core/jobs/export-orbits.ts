// Objects' orbits, written as messages, element sets or samples.
import { DAY_S } from '../astro/constants';
import { toState } from '../astro/elements';
import { orbitAt, trajectory } from '../astro/propagate';
import type { Orbit, Track } from '../astro/records';
import {
  boundKm,
  writeFittedTle,
  writeOem,
  writeOmm,
  writeOpm,
  type Subject,
} from '../formats/writers/orbit-messages';
import { fitElementSet, type Naming } from '../identify/fit-elements';
import { sampleAt, sampleOrbit } from '../inference/index';
import type { OrbitModel, OrbitSummary } from '../inference/types';
import type { ExportSettings } from '../formats/export-kinds';
import type { JobContext } from './types';

export interface ExportedObject extends Naming {
  /** Our own, such as SL-000042. */
  identifier: string;
  tracks: Track[];
  /** Null where it has still to be fitted. */
  orbit: OrbitSummary | null;
}

interface Input extends ExportSettings {
  objects: ExportedObject[];
  model: OrbitModel;
  seed: number;
  created: Date;
}

export interface WrittenOrbit {
  identifier: string;
  /** A message, or samples. With neither it could not be written, and `note` says why. */
  text?: string;
  draws?: Orbit[];
  note?: string;
  fitErrorKm?: number;
}

/** With `a` less sure than this, an object is a degree from its prediction within a day. */
const LOOSE_A_KM = 80;

function posteriorOf(object: ExportedObject, input: Input): { summary: OrbitSummary; draws: Orbit[] } {
  const needsDraws = input.kind === 'opm' || input.kind === 'samples';
  if (object.orbit && !needsDraws) return { summary: object.orbit, draws: [] };
  const { samples, seed } = input;
  const posterior = sampleOrbit(object.tracks, input.model, { samples, seed, near: object.orbit?.best });
  if (posterior.status !== 'ok') throw new RangeError(posterior.reason);
  const draws = Array.from({ length: needsDraws ? samples : 0 }, (_, at) => sampleAt(posterior.samples, at));
  return { summary: object.orbit ?? posterior.summary, draws };
}

/** The second moment about `centre`, so that it also covers the distance from the mode to the mean. */
function covarianceAbout(centre: Orbit, draws: readonly Orbit[]): number[][] {
  const flat = ({ elements }: Orbit): number[] => {
    const { positionKm, velocityKmS } = toState(elements);
    return [...positionKm, ...velocityKmS];
  };
  const origin = flat(centre);
  const offsets = draws.map((draw) => flat(draw).map((value, at) => value - origin[at]));
  return origin.map((_, i) =>
    origin.map((__, j) => offsets.reduce((sum, offset) => sum + offset[i] * offset[j], 0) / offsets.length),
  );
}

function writeOne(object: ExportedObject, input: Input): WrittenOrbit {
  const { identifier, tracks, knownId, name, designator } = object;
  const {
    kind,
    days,
    stepS,
    model: { dynamics },
  } = input;
  const { summary, draws } = posteriorOf(object, input);
  const lastSeen = tracks.reduce(
    (last, { observations }) => Math.max(last, observations[observations.length - 1].time),
    -Infinity,
  );
  const epoch = input.epoch ?? lastSeen;
  const atEpoch = (orbit: Orbit): Orbit => orbitAt(orbit, epoch, dynamics);
  const remarks = [
    `${identifier}, from ${tracks.length} track(s). Standard deviation of the semi-major axis: ${Number(summary.aKm.sd.toPrecision(2))} km.`,
  ];
  const subject: Subject = {
    name: name || identifier,
    designator,
    dynamics,
    created: input.created,
    remarks,
  };
  const loose = summary.aKm.sd > LOOSE_A_KM;
  const written = {
    identifier,
    ...(loose && {
      note: `its orbit is loose (a ± ${summary.aKm.sd.toFixed(0)} km), and samples describe it better`,
    }),
  };

  if (kind === 'samples') return { identifier, draws: draws.map(atEpoch) };
  if (kind === 'opm') {
    const best = atEpoch(summary.best);
    return { ...written, text: writeOpm(subject, best, covarianceAbout(best, draws.map(atEpoch))) };
  }
  const path = trajectory(summary.best, dynamics);
  if (kind === 'oem') {
    const times = Array.from(
      { length: Math.ceil((days * DAY_S) / stepS) + 1 },
      (_, at) => epoch + at * stepS,
    );
    return {
      ...written,
      text: writeOem(
        subject,
        times.map((time) => ({ time, state: path(time) })),
      ),
    };
  }
  const fitted = fitElementSet(path, { knownId, name, designator }, { epoch, days });
  if (!fitted) throw new RangeError('SGP4 cannot follow its orbit');
  const text = kind === 'tle' ? writeFittedTle(identifier, fitted) : writeOmm(subject, fitted);
  return { ...written, text, fitErrorKm: Number(boundKm(fitted.worstKm)) };
}

export function exportOrbits(input: Input, context: JobContext): WrittenOrbit[] {
  return input.objects.map((object, at) => {
    context.onProgress({ stage: 'Writing orbits', fraction: at / input.objects.length });
    try {
      return writeOne(object, input);
    } catch (error) {
      // One orbit that breaks down must not cost the export of the others.
      if (!(error instanceof RangeError)) throw error;
      return { identifier: object.identifier, note: error.message };
    }
  });
}
