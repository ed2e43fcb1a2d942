import type { SampleId } from '../../core/jobs/samples';
import type { LinkSettings } from '../../core/inference/types';
import type { SampleInfo } from '../bridge';

export interface Sample extends SampleInfo {
  id: SampleId;
  /** Of its first run, where they differ from the defaults. */
  settings?: Partial<LinkSettings>;
}

export const SAMPLES: Sample[] = [
  {
    id: 'night',
    title: 'Sample night',
    description: 'A simulated night of faint debris. Most links are clear, and some need your judgement.',
  },
  {
    id: 'case-study',
    title: 'Case study',
    description:
      "The paper's two scenarios: visits 40 minutes apart, of one object and of two. Try the full chain on them.",
    settings: { dynamics: 'two-body', orbitPrior: 'flat' },
  },
];
