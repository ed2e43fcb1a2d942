// What the product-space chain keeps: pseudo-priors, and checks of links with their chains.
import { z } from 'zod';
import { ORBIT_WIDTH } from '../inference/product-space/likelihood';
import type { ChainTrace, PseudoPrior } from '../inference/product-space/types';
import type { ChainVerdict } from '../inference/product-space/verdict';
import { now, type Catalog } from './catalog';
import { DamagedValue } from './errors';
import type { Pair } from './records';
import { fromBlob, fromJson, keys, toBlob } from './values';

/** Null unless the stored one was made from what `digest` stands for. */
export function loadRangedPseudoPrior(catalog: Catalog, trackId: number, digest: string): PseudoPrior | null {
  const row = catalog
    .sql<Omit<PseudoPrior, 'orbits'> & { orbits: Buffer }>(
      `SELECT ln_normalisation AS lnNormalisation, ln_normalisation_error AS lnNormalisationError, orbits
       FROM ranged_pseudo_priors WHERE track_id = ? AND digest = ? AND length(orbits) > 0`,
    )
    .get(trackId, digest);
  return row ? { ...row, orbits: fromBlob(row.orbits, ORBIT_WIDTH) } : null;
}

export function saveRangedPseudoPrior(
  catalog: Catalog,
  trackId: number,
  made: PseudoPrior & { digest: string },
): void {
  catalog
    .sql('INSERT OR REPLACE INTO ranged_pseudo_priors VALUES (?, ?, ?, ?, ?)')
    .run(trackId, made.digest, made.lnNormalisation, made.lnNormalisationError, toBlob(made.orbits));
}

const optional = z.number().nullable();

const findings = z.object({
  /** In the order of the stored chains' columns. Here and in `links` and `partitions` tracks go by key. */
  tracks: z.array(z.object({ id: z.int(), name: z.string() })).min(2),
  /** Whether no other track competes for these. If some do, `collapsed` is for these tracks by themselves. */
  closed: z.boolean(),
  links: z.array(
    z.object({
      a: z.int(),
      b: z.int(),
      status: z.enum(['converged', 'bound', 'unconverged', 'fixed']),
      probability: z.number(),
      error: optional,
      low: z.number(),
      high: z.number(),
      flips: z.int(),
      rhat: optional,
      effectiveSamples: optional,
      collapsed: z.object({ probability: z.number(), error: z.number() }),
      disagrees: z.boolean(),
    }),
  ),
  partitions: z.array(z.object({ groups: z.array(keys), probability: z.number() })),
  acceptance: z.object({ orbit: optional, jump: optional, selector: optional }),
  seed: z.int(),
  chains: z.int().positive(),
  sweeps: z.int().positive(),
});

export type Findings = z.infer<typeof findings>;

export interface StoredCheck extends Pair {
  runId: number | null;
  checkedAt: string;
  digest: string;
  verdict: ChainVerdict;
  findings: Findings;
  traces: Pick<ChainTrace, 'selectors' | 'aKm'>[];
}

export function saveCheck(catalog: Catalog, check: Omit<StoredCheck, 'checkedAt'>): void {
  const joined = (column: 'selectors' | 'aKm'): Buffer =>
    Buffer.concat(
      check.traces.map(
        ({ [column]: values }) => new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
      ),
    );
  const { a, b, runId, digest, verdict } = check;
  catalog
    .sql('INSERT INTO chain_checks VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)')
    .run(
      a,
      b,
      runId,
      now(),
      digest,
      verdict,
      JSON.stringify(check.findings),
      joined('selectors'),
      joined('aKm'),
    );
}

export function countChecks(catalog: Catalog, { a, b }: Pair): number {
  return catalog.count('SELECT count(*) FROM chain_checks WHERE a = ? AND b = ?', a, b);
}

export function latestCheck(catalog: Catalog, { a, b }: Pair): StoredCheck | null {
  const row = catalog
    .sql<Omit<StoredCheck, 'findings' | 'traces'> & { findings: string; selectors: Buffer; aKm: Buffer }>(
      `SELECT a, b, run_id AS runId, checked_at AS checkedAt, digest, verdict, findings, selectors, a_km AS aKm
       FROM chain_checks WHERE a = ? AND b = ? ORDER BY id DESC LIMIT 1`,
    )
    .get(a, b);
  if (!row) return null;
  const { selectors, aKm, ...rest } = row;
  const found = fromJson(findings, row.findings);
  const length = found.sweeps * found.tracks.length;
  if (selectors.length !== found.chains * length || aKm.length !== 4 * selectors.length) {
    throw new DamagedValue('a stored chain has the wrong length');
  }
  const axes = new Float32Array(Uint8Array.from(aKm).buffer);
  const traces = Array.from({ length: found.chains }, (_, chain) => ({
    selectors: selectors.subarray(chain * length, (chain + 1) * length),
    aKm: axes.subarray(chain * length, (chain + 1) * length),
  }));
  return { ...rest, findings: found, traces };
}
