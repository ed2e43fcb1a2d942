// The reference pairs of the shared data, the paper's first, as this sampler's tests and benchmark use them.
import { exactCases, sharedTracks } from '../../support/reference-data';
import { sharedPath } from '../../support/shared';

export function exactPairs() {
  const isPapers = ({ file }: { file: string }) => Number(file.includes('paper/'));
  return Promise.all(
    exactCases()
      .sort((a, b) => isPapers(b) - isPapers(a))
      .map(async ({ row, file }) => ({
        file: sharedPath('data', file),
        gapS: Number(row.gap_s),
        lnBayesFactor: row.ln_bayes_factor === '-inf' ? -Infinity : Number(row.ln_bayes_factor),
        aloneMoments: ['a_km', 'e', 'i_deg'].map((name) => ({
          mean: Number(row[`a_only_${name}_mean`]),
          sd: Number(row[`a_only_${name}_sd`]),
        })),
        tracks: await sharedTracks(file),
      })),
  );
}

export type ExactPair = Awaited<ReturnType<typeof exactPairs>>[number];
