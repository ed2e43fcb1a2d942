import { join } from 'node:path';
import { caseStudyReport } from '../../reports/case-study/report';
import { runStudy } from '../../reports/case-study/study';
import { caseStudyTables } from '../../reports/case-study/tables';
import { makeFolder, writeWhole } from '../../workflows/files';
import { refuseToOverwriteTracks } from '../overwrite';
import { progressReporter, say } from '../progress';

export async function caseStudy({
  out,
  seed,
  steps,
}: {
  out: string;
  seed: number;
  steps: number;
}): Promise<void> {
  refuseToOverwriteTracks(out, 'probabilities.csv');
  makeFolder(out);
  const onProgress = progressReporter();
  const study = await runStudy({ seed, steps, onProgress }).finally(onProgress.done);
  const files = { 'report.html': caseStudyReport(study), ...caseStudyTables(study) };
  for (const [name, text] of Object.entries(files)) writeWhole(join(out, name), text);
  say(`Wrote ${join(out, 'report.html')}`);
}
