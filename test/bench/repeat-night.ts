// A large linked catalogue at the cost of a small one: a night and its result, repeated on the following sidereal days.
import { EARTH_RATE_RAD_S, TWO_PI } from '../../core/astro/constants';
import { openCatalog } from '../../core/catalog/file/open';
import { currentRun } from '../../core/catalog/runs';
import { liveTrackIds, loadTracks } from '../../core/catalog/tracks';
import { linkTracks, type LinkResult } from '../../core/inference';
import type { JobRunner } from '../../core/jobs/table';
import { renumberPosterior } from '../../core/workflows/posterior/renumber';
import { startRun } from '../../core/workflows/linking/run';
import { importTracks } from '../../core/workflows/store-import';

const SIDEREAL_DAY_S = TWO_PI / EARTH_RATE_RAD_S;

function repeatResult(night: LinkResult, nights: number): LinkResult {
  const copies = Array.from({ length: nights }, (_, day) => {
    const copy = structuredClone(renumberPosterior(night, (track) => track + day * night.tracks.length));
    for (const { orbit } of copy.objects) if (orbit) orbit.best.epoch += day * SIDEREAL_DAY_S;
    return copy;
  });
  return {
    ...night,
    tracks: copies.flatMap(() => night.tracks),
    links: copies.flatMap(({ links }) => links),
    objects: copies.flatMap(({ objects }) => objects),
    hypotheses: copies.flatMap(({ hypotheses }) => hypotheses),
  };
}

/** The copies are for opening and browsing: their stored fits still belong to the first night. */
export async function repeatNight(path: string, nights: number) {
  const catalog = openCatalog(path);
  try {
    const night = loadTracks(catalog, liveTrackIds(catalog));
    for (let day = 1; day < nights; day++) {
      const tracks = night.map((track) => ({
        ...track,
        id: `${track.id}+${day}`,
        observations: track.observations.map((point) => ({
          ...point,
          time: point.time + day * SIDEREAL_DAY_S,
        })),
      }));
      importTracks(catalog, [
        { fileName: `day ${day}`, format: 'Simulated', sha256: `day ${day}`, choices: {}, tracks },
      ]);
    }
    const { settings } = currentRun(catalog)!;
    const linked = await linkTracks({ tracks: night, settings });
    const jobs = { run: async () => repeatResult(linked, nights) };
    const run = await startRun(catalog, { settings, fresh: true }, { jobs: jobs as unknown as JobRunner })
      .ended;
    if (run.status !== 'finished') throw new Error(run.error ?? run.status);
  } finally {
    catalog.close();
  }
}
