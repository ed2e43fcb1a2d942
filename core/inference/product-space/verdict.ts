// Whether the product-space chain bears out the collapsed sampler, and its traces thinned for drawing.
import { sharedOrbit } from './estimates';
import type { ChainEstimate, ChainTrace } from './types';

/**
 * `within-bound`: nothing disagrees, but the link asked about never flipped. `inconclusive`: nothing
 * disagrees, but the chains did not converge.
 */
export type ChainVerdict = 'agrees' | 'within-bound' | 'inconclusive' | 'disagrees';

/** Up to 66 links are compared at once, so two standard errors would raise a false alarm in most checks. */
const STANDARD_ERRORS = 3;
/** Smaller differences than this change no decision, and are within the samplers' stated approximations. */
const IMMATERIAL = 0.02;
const DRAWN_POINTS = 200;

export function disagrees(chain: ChainEstimate, collapsed: { probability: number; error: number }): boolean {
  if (chain.status === 'unconverged') return false;
  if (chain.status === 'converged') {
    const allowed = STANDARD_ERRORS * Math.hypot(chain.error ?? 0, collapsed.error) + IMMATERIAL;
    return Math.abs(chain.probability - collapsed.probability) > allowed;
  }
  const allowed = STANDARD_ERRORS * collapsed.error + IMMATERIAL;
  return collapsed.probability < chain.low - allowed || collapsed.probability > chain.high + allowed;
}

export function verdictOn(
  asked: ChainEstimate,
  links: (ChainEstimate & { disagrees: boolean })[],
): ChainVerdict {
  if (links.some((link) => link.disagrees)) return 'disagrees';
  if (links.some(({ status }) => status === 'unconverged')) return 'inconclusive';
  return asked.status === 'bound' ? 'within-bound' : 'agrees';
}

/** One chain's record of one link, at evenly spaced sweeps. */
export interface LinkTrace {
  sweeps: number[];
  /** 1 where the two tracks share an orbit. */
  linked: number[];
  /** The mean of `linked` over all sweeps so far. */
  probability: number[];
  /** Of the first track's orbit. */
  aKm: number[];
}

/** `plannedSweeps` fixes the spacing, so that a growing trace keeps its earlier points. */
export function linkTraces(
  traces: Pick<ChainTrace, 'selectors' | 'aKm'>[],
  link: { a: number; b: number; trackCount: number; plannedSweeps: number },
): LinkTrace[] {
  const every = Math.ceil(link.plannedSweeps / DRAWN_POINTS);
  return traces.map(({ selectors, aKm }) => {
    const trace: LinkTrace = { sweeps: [], linked: [], probability: [], aKm: [] };
    let total = 0;
    sharedOrbit(selectors, link.trackCount, [link.a, link.b]).forEach((linked, sweep) => {
      total += linked;
      if ((sweep + 1) % every !== 0) return;
      trace.sweeps.push(sweep + 1);
      trace.linked.push(linked);
      trace.probability.push(total / (sweep + 1));
      trace.aKm.push(aKm[sweep * link.trackCount + link.a]);
    });
    return trace;
  });
}
