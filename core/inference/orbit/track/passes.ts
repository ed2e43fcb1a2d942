// A track that spans hours or nights is several passes, which are known to be of one object. Each is then
// prepared, searched for and fitted like any track.
import type { Observation, Track } from '../../../astro/records';

/** No polynomial bridges a longer pause well. The second serves points that would otherwise all be alone. */
const [PAUSE_S, PAUSE_AMONG_LONE_S] = [2700, 3 * 3600];

function cut(observations: readonly Observation[], pauseS: number): Observation[][] {
  const passes: Observation[][] = [];
  observations.forEach((point, i) => {
    if (i === 0 || point.time - observations[i - 1].time > pauseS) passes.push([]);
    passes[passes.length - 1].push(point);
  });
  return passes;
}

/** In time order, so that their points together are the track's. Most tracks are one pass, and come back as they are. */
export function passesOf(track: Track): Track[] {
  const { observations } = track;
  if (!(observations[observations.length - 1].time - observations[0].time > PAUSE_S)) return [track];
  let passes = cut(observations, PAUSE_S);
  if (passes.length === observations.length) passes = cut(observations, PAUSE_AMONG_LONE_S);
  return passes.map((own) => ({ ...track, observations: own }));
}
