import { join } from 'node:path';
import type { Command } from 'commander';
import { wholeNumber } from '../options/values';
import { progressReporter, say } from '../progress';

async function caseStudy({ out, seed, steps }: { out: string; seed: number; steps: number }): Promise<void> {
  const { makeFolder, writeWhole } = await import('../../workflows/files');
  const { runStudy } = await import('../../reports/case-study/study');
  const { caseStudyReport } = await import('../../reports/case-study/report');
  const { caseStudyTables } = await import('../../reports/case-study/tables');
  makeFolder(out);
  const onProgress = progressReporter();
  const study = await runStudy({ seed, steps, onProgress }).finally(onProgress.done);
  const files = { 'report.html': caseStudyReport(study), ...caseStudyTables(study) };
  for (const [name, text] of Object.entries(files)) writeWhole(join(out, name), text);
  say(`Wrote ${join(out, 'report.html')}`);
}

export function register(program: Command): void {
  program
    .command('case-study')
    .summary("reproduce the paper's case study")
    .description(
      "Observes the paper's two orbits, runs its chains, and writes its figures as report.html, with the tracks and probabilities as CSV.",
    )
    .requiredOption('--out <dir>', 'folder for the report')
    .option('--seed <n>', 'of the noise and the chains', wholeNumber(0), 1)
    .option(
      '--steps <n>',
      'length of each single-visit chain; the others are scaled to it',
      wholeNumber(20_000, 10_000_000),
      500_000,
    )
    .addHelpText('after', '\nExample:\n  streaklink case-study --out case-study')
    .action(caseStudy);
}
