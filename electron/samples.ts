import type { SampleId } from '../core/jobs/samples';
import type { LinkSettings } from '../core/inference/types';
import type { SampleInfo } from './bridge';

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
];
