// `npm test`: sets up, runs the unit and window tests, and sums them up in one line.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, TARGET_NAMES } from './bundle.ts';
import { readJson, runNode } from './checkout.mjs';
import { announceFallback, electronRuntime } from './runtime/electron.ts';
import { provideVirtualDisplay, Unavailable } from './runtime/system.ts';
import { PLAYWRIGHT, VITEST } from './tools.ts';

type VitestReport = Record<`num${'Passed' | 'Failed' | 'Pending' | 'Todo'}Tests`, number>;
type PlaywrightReport = { stats: Record<'expected' | 'unexpected' | 'flaky' | 'skipped', number> };

type Tally = Record<'passed' | 'failed' | 'skipped', number>;

const NO_REPORT: Tally = { passed: 0, failed: 1, skipped: 0 };

/** A runner can fail outside any test, as on a file that does not load. That counts as one failure. */
function withRunnerStatus(tally: Tally, status: number): Tally {
  return status === 0 ? tally : { ...tally, failed: Math.max(tally.failed, 1) };
}

function unitTests(reportFile: string, filters: string[]): Tally {
  const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${reportFile}`];
  const status = runNode([VITEST, 'run', '--passWithNoTests', ...reporters, ...filters]);
  if (!existsSync(reportFile)) return NO_REPORT;
  const report = readJson(reportFile) as VitestReport;
  const skipped = report.numPendingTests + report.numTodoTests;
  return withRunnerStatus({ passed: report.numPassedTests, failed: report.numFailedTests, skipped }, status);
}

/** Returns why no window can be shown, or '' if one can. */
async function setUpWindow(): Promise<string> {
  try {
    announceFallback(await electronRuntime());
    provideVirtualDisplay();
    return '';
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    console.error(`The window tests cannot run. ${error.message}`);
    return error.message;
  }
}

async function windowTests(reportFile: string, filters: string[]): Promise<Tally> {
  const env = { PLAYWRIGHT_JSON_OUTPUT_FILE: reportFile, STREAKLINK_NO_WINDOW: await setUpWindow() };
  const options = ['--project=window', '--pass-with-no-tests', '--reporter=list,json'];
  const status = runNode([PLAYWRIGHT, 'test', ...options, ...filters], { env });
  if (!existsSync(reportFile)) return NO_REPORT;
  const { expected, unexpected, flaky, skipped } = (readJson(reportFile) as PlaywrightReport).stats;
  const tally = withRunnerStatus({ passed: expected, failed: unexpected + flaky, skipped }, status);
  if (process.env.CI !== 'true' || skipped === 0) return tally;
  console.error('Under CI=true, a skipped window test counts as failed.');
  return { ...tally, failed: tally.failed + skipped, skipped: 0 };
}

/** `filters` are parts of the paths of the test files to run. */
export async function test(filters: string[]): Promise<number> {
  await build(TARGET_NAMES);
  const folder = mkdtempSync(join(tmpdir(), 'streaklink-reports-'));
  try {
    const tallies = [
      unitTests(join(folder, 'unit.json'), filters),
      await windowTests(join(folder, 'window.json'), filters),
    ];
    const total = (kind: keyof Tally): number => tallies.reduce((sum, tally) => sum + tally[kind], 0);
    console.log(`\n${total('passed')} passed, ${total('failed')} failed, ${total('skipped')} skipped`);
    return total('failed') === 0 && total('passed') + total('skipped') > 0 ? 0 : 1;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
