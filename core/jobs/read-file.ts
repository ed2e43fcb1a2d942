// Reading a file away from the main process, which a million rows would hold up for seconds.
import type { Observation, Track } from '../astro/records';
import { inspectTracks, isUsable, readTracks } from '../formats/read';
import { recogniseReference, type RecognisedReference } from '../formats/references';
import type { Problem, ReadContext, Reading, ReadOptions, SourceFile, Understanding } from '../formats/types';

interface PreviewRequest {
  file: SourceFile;
  context: ReadContext;
  options?: ReadOptions | undefined;
  /** Remembered, by the signature of the kind of file. */
  choices: Map<string, ReadOptions>;
}

export type PreviewRow = Observation & { track: string; site: string; label: string };

export interface Preview {
  /** As they were applied. */
  options: ReadOptions;
  /** They are the choices that were made for an earlier file of this kind. */
  remembered: boolean;
  understood: Understanding;
  notes: string[];
  /** The first few hundred, of `problemCount`. */
  problems: Problem[];
  problemCount: number;
  /** Whether the file can be imported with these options, and whether it could if bad lines were skipped. */
  usable: boolean;
  skippable: boolean;
  /** The first measurements, in UTC and J2000. */
  rows: PreviewRow[];
  /** The starts of evenly chosen tracks. */
  sky: { raDeg: number; decDeg: number; label: string }[];
  /** Set where the file holds something else than observations. */
  reference?: RecognisedReference | undefined;
}

const SHOWN = { problems: 500, rows: 100, sky: 2000 };

function skyOf(tracks: readonly Track[]): Preview['sky'] {
  const stride = Math.ceil(tracks.length / SHOWN.sky);
  const pointsEach = tracks.length > 50 ? 1 : 40;
  return tracks
    .filter((_, at) => at % stride === 0)
    .flatMap(({ id, observations }) =>
      observations.slice(0, pointsEach).map(({ raDeg, decDeg }) => ({ raDeg, decDeg, label: id })),
    );
}

/** Without `options`, those remembered for this kind of file are applied. */
export async function previewFile(request: PreviewRequest): Promise<Preview> {
  const { file } = request;
  let reading = await inspectTracks(file, request.options, request.context);
  const remembered = request.options ? undefined : request.choices.get(reading.understood.signature);
  if (remembered) reading = await inspectTracks(file, remembered, request.context);
  const options = request.options ?? remembered ?? {};
  const { tracks, understood, notes, problems } = reading;
  return {
    options,
    remembered: remembered !== undefined,
    understood,
    notes,
    problems: problems.slice(0, SHOWN.problems),
    problemCount: problems.length,
    usable: isUsable(reading, options),
    skippable: problems.length > 0 && isUsable(reading, { skipBadLines: true }),
    rows: tracks
      .slice(0, SHOWN.rows)
      .flatMap(({ id, site, label = '', observations }) =>
        observations.slice(0, SHOWN.rows).map((point) => ({ ...point, track: id, site: site.code, label })),
      )
      .slice(0, SHOWN.rows),
    sky: skyOf(tracks),
    reference: understood.points === 0 ? await recogniseReference(file, request.context) : undefined,
  };
}

export async function readFiles(input: {
  requests: { file: SourceFile; options: ReadOptions }[];
  context: ReadContext;
}): Promise<Reading[]> {
  const readings: Reading[] = [];
  for (const { file, options } of input.requests)
    readings.push(await readTracks(file, options, input.context));
  return readings;
}
