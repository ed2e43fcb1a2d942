import { counted } from '../../formats/errors';
import { writeObservations } from '../../formats/writers/observations';
import { readInputs } from '../inputs';
import type { InputOptions } from '../options/reading';
import { writeResult } from '../output';
import { say } from '../progress';

export async function convert(
  paths: string[],
  options: InputOptions & { out?: string; to: 'csv' | 'votable' | 'tdm' },
): Promise<void> {
  const { files, tracks } = await readInputs(paths, options);
  const { text, notes } = writeObservations(tracks, options.to, new Date());
  writeResult(text, options.out);
  for (const note of notes) say(`note: ${note}`);
  for (const { name, reading } of files) {
    const { format, points, tracks: count, facts } = reading.understood;
    say(`${name}: ${format}, ${counted(points, 'point')} in ${counted(count, 'track')}.`);
    for (const [fact, value] of Object.entries(facts)) say(`  ${fact}: ${value}`);
  }
  if (tracks.some(({ aberration }) => aberration === 'removed')) {
    say(
      'note: the output is astrometric, so annual aberration (up to 20.5″) was put back where it had been removed.',
    );
  }
}
