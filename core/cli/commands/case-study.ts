import type { Command } from 'commander';
import { wholeNumber } from '../options/values';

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
    .action(async (options) => (await import('../actions/case-study')).caseStudy(options));
}
