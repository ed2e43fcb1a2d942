// The tracks of the app's samples. They are simulated on first use, so that no data file is shipped.
import type { Track, Visit } from '../astro/records';
import { caseStudyTracks } from '../reports/case-study/scenes';
import { sampleNight } from '../survey/scenes';

interface SampleTracks {
  tracks: Track[];
  visits?: Visit[];
}

const MAKERS = {
  night: sampleNight,
  'case-study': caseStudyTracks,
} satisfies Record<string, () => SampleTracks>;

export type SampleId = keyof typeof MAKERS;

export function sampleTracks(id: SampleId): SampleTracks {
  const { tracks, visits }: SampleTracks = MAKERS[id]();
  return { tracks, visits };
}
