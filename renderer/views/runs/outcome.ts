import CircleCheck from '@lucide/svelte/icons/circle-check';
import CirclePause from '@lucide/svelte/icons/circle-pause';
import CircleSlash from '@lucide/svelte/icons/circle-slash';
import OctagonX from '@lucide/svelte/icons/octagon-x';
import Play from '@lucide/svelte/icons/play';
import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
import type { RunRow } from '../../../core/api/contract';
import type { Icon, Tone } from '../../lib/look';
import { plural } from '../../lib/format';

interface Outcome {
  label: string;
  tone: Tone;
  icon: Icon;
  meaning: string;
}

/** How a run ended. A failure, a doubt and an honest "nothing matched" must never look alike. */
export function runOutcome(run: RunRow): Outcome {
  const resume = run.pruned ? '' : ' It can resume from its last checkpoint.';
  switch (run.status) {
    case 'running':
      return { label: 'Running', tone: 'accent', icon: Play, meaning: 'You can go on working meanwhile.' };
    case 'failed':
      return {
        label: 'Failed',
        tone: 'bad',
        icon: OctagonX,
        meaning: `This says nothing about the links. ${run.error ?? ''}`,
      };
    case 'cancelled':
      return {
        label: 'Cancelled',
        tone: 'neutral',
        icon: CirclePause,
        meaning: `It was stopped on request.${resume}`,
      };
    case 'interrupted':
      return {
        label: 'Interrupted',
        tone: 'neutral',
        icon: CirclePause,
        meaning: `The program ended while it ran.${resume}`,
      };
  }
  if (run.diagnostics?.converged === false) {
    const links = plural(run.diagnostics.unconverged.length, 'link');
    return {
      label: 'Not converged',
      tone: 'warn',
      icon: TriangleAlert,
      meaning: `The chains disagree on ${links}, marked in the review queue. Link again with more sweeps.`,
    };
  }
  if (run.linkedObjects === 0) {
    return {
      label: 'No match',
      tone: 'neutral',
      icon: CircleSlash,
      meaning: 'The run went well, and found no two tracks likely to be of one object.',
    };
  }
  const found = `${plural(run.linkedObjects ?? 0, 'linked object')} and ${plural(run.uncertainLinks ?? 0, 'uncertain link')}`;
  return { label: 'Converged', tone: 'good', icon: CircleCheck, meaning: `It found ${found}.` };
}
