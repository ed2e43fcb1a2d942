import type { CallArgs, CallResult } from '../../../core/api/contract';
import { call } from '../../lib/api';
import { catalogue } from '../../state/catalogue.svelte';

type Targets = Promise<CallResult<'followUp.targets'>>;

let last: { key: string; targets: Targets } | undefined;

/** Ranking takes seconds, so the last list is kept for a return to the page. Reactive: it follows the catalogue. */
export function targetsFor(request: CallArgs<'followUp.targets'>): Targets {
  const key = JSON.stringify([catalogue.summary?.path, catalogue.revision, request]);
  if (last?.key === key) return last.targets;
  const targets = call('followUp.targets', request);
  last = { key, targets };
  targets.catch(() => {
    if (last?.targets === targets) last = undefined;
  });
  return targets;
}
