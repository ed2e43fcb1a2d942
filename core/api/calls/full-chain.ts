// The calls and events of "Check with the full chain", as types.
import type { Pair } from '../../catalog/records';
import type { ChainVerdict } from '../../inference/product-space/verdict';
import type { FullChainProgress } from '../../jobs/full-chain';
import type { CheckOutlook } from '../../workflows/checking/full-chain';

export type { Findings } from '../../catalog/full-chain';
export type { LinkTrace } from '../../inference/product-space/verdict';
export type { ChainCheck } from '../../workflows/checking/full-chain';
export type { ChainVerdict };

export type RunningCheck = FullChainProgress & { sweeps: number };

export interface FullChainCalls {
  'fullChain.state'(args: Pair): CheckOutlook & { running: RunningCheck | null };
  /** Returns when the check has ended: with its verdict, now stored, or null if it was cancelled. */
  'fullChain.check'(args: Pair & { sweeps: number }): ChainVerdict | null;
  'fullChain.cancel'(args: Pair): void;
}

export interface FullChainEvents {
  /** `running` is null once the check has ended, in whatever way. */
  'fullChain.changed': Pair & { running: RunningCheck | null };
}
