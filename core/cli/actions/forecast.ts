// What `forecast` does: plan, run here or on Slurm, and merge.
import { join } from 'node:path';
import { ForecastFolder } from '../../batch/folder';
import { runTasksLocally } from '../../batch/local';
import {
  formatRanges,
  prepareForSlurm,
  queuedTasks,
  submitTasks,
  wasPreparedForSlurm,
  type Submission,
} from '../../batch/slurm';
import { counted, InputError, quote } from '../../formats/errors';
import {
  allTasks,
  cadenceGrid,
  DEFAULT_GRID,
  describeCadence,
  FORECAST_SURVEY,
  taskSurvey,
  type ForecastPlan,
  type NamedSurvey,
} from '../../survey/forecast/plan';
import { summariseForecast } from '../../survey/forecast/summary';
import { forecastCsv, forecastText } from '../../survey/forecast/table';
import { runTrial } from '../../survey/forecast/trial';
import { sum } from '../../survey/statistics';
import { writeWhole } from '../../workflows/files';
import { checkSurvey } from '../../workflows/planning/survey-settings';
import { CommandFailed } from '../failure';
import { writeResult } from '../output';
import { printable, progressReporter, say } from '../progress';
import { readSurveyInputs, type SurveyInputs } from './survey-inputs';
import type { SurveyOptions } from '../options/survey';

export interface ForecastOptions extends SurveyOptions, Submission {
  exposures?: number[];
  gaps?: number[];
  trials?: number;
  jobs: number;
  slurm?: boolean;
  merge?: boolean;
  resubmit: boolean;
  task?: number;
}

function cadencesOf({ settings, file, vary }: SurveyInputs, options: ForecastOptions): NamedSurvey[] {
  if (!file.cadences) {
    // What the analyst has fixed is not varied by default.
    const fixed = Boolean(options.preset ?? file.preset ?? settings.pointings);
    const exposures =
      options.exposures ?? (fixed || file.exposures ? [settings.cadence.exposures] : DEFAULT_GRID.exposures);
    const gapsMin = options.gaps ?? (fixed || file.revisitGapsMin ? undefined : DEFAULT_GRID.gapsMin);
    return cadenceGrid(settings, { exposures, gapsMin });
  }
  const refuse = (cause: string, remedy: string): InputError =>
    new InputError(options.settings ?? '', { cause, remedy });
  if (options.exposures || options.gaps)
    throw refuse('It lists its own cadences.', 'Leave out --exposures and --gaps.');
  const cadences = file.cadences.map(({ name, ...choices }) => {
    const varied = vary(choices);
    return { name: name ?? describeCadence(varied), settings: varied };
  });
  const twin = cadences.find(({ name }, i) => cadences.findIndex((other) => other.name === name) < i);
  if (twin) throw refuse(`Two cadences are called ${quote(twin.name)}.`, 'Give each a "name" of its own.');
  return cadences;
}

async function makePlan(options: ForecastOptions): Promise<ForecastPlan> {
  const inputs = await readSurveyInputs(FORECAST_SURVEY, options);
  const cadences = cadencesOf(inputs, options).map(({ name, settings }) => ({
    name,
    settings: { ...settings, objects: undefined },
  }));
  for (const { name, settings } of cadences) checkSurvey(settings, `Cadence ${quote(name)}`);
  return { trials: options.trials ?? DEFAULT_GRID.trials, cadences, objects: inputs.settings.objects };
}

async function writeResults(folder: ForecastFolder): Promise<void> {
  const { forecastReport } = await import('../../reports/forecast');
  const { results, runtimes } = folder.collect();
  const rows = summariseForecast(folder.plan, results);
  writeWhole(join(folder.path, 'forecast.csv'), forecastCsv(rows));
  writeWhole(join(folder.path, 'report.html'), forecastReport(folder.plan, rows));
  writeResult(printable(forecastText(rows)));
  const flagged = sum(rows, (row) => row.flaggedTrials);
  if (flagged > 0)
    say(
      `warning: in ${counted(flagged, 'trial')} the linker reached a limit on its search, or its chains disagreed.`,
    );
  if (runtimes.length > 1)
    say(`note: the tasks ran on ${runtimes.join(' and ')}, so a repeat may differ slightly.`);
  say(`Wrote forecast.csv and report.html to ${folder.path}`);
}

/** Submits those of the missing tasks that Slurm does not have. Returns false if none is missing. */
function submitMissing(folder: ForecastFolder, options: ForecastOptions): boolean {
  // The queue is read first: a task that ends between the two looks then shows as done, not as lost.
  const queued = folder.collect().missing.length > 0 ? queuedTasks(folder) : new Set<number>();
  const { missing } = folder.collect();
  const waiting = missing.filter((task) => queued.has(task));
  const lost = missing.filter((task) => !queued.has(task));
  if (waiting.length > 0) say(`Still queued or running: ${formatRanges(waiting)}`);
  if (lost.length > 0) {
    const jobs = submitTasks(folder, lost, options);
    say(
      `Submitted ${counted(lost.length, 'task')} (${formatRanges(lost)}) as Slurm job ${jobs.join(', ')}. Logs go to ${join(folder.path, 'logs')}`,
    );
  }
  return missing.length > 0;
}

async function merge(options: ForecastOptions): Promise<void> {
  const folder = ForecastFolder.open(options.out);
  const { missing } = folder.collect();
  if (missing.length === 0) return writeResults(folder);
  say(
    `Missing ${missing.length} of ${counted(allTasks(folder.plan).length, 'task')}: ${formatRanges(missing)}`,
  );
  if (!options.resubmit || !wasPreparedForSlurm(folder)) {
    throw new CommandFailed(
      'The forecast is not complete. Repeat the command that started it, or run each task with --task.',
    );
  }
  if (submitMissing(folder, options))
    throw new CommandFailed('The forecast is not complete yet. Merge again when Slurm has finished.');
  return writeResults(folder);
}

async function runOneTask(out: string, task: number): Promise<void> {
  const folder = ForecastFolder.open(out);
  const count = allTasks(folder.plan).length;
  if (task >= count)
    throw new InputError(out, {
      cause: `The plan has no task ${task}.`,
      remedy: `Give --task a number from 0 to ${count - 1}.`,
    });
  say(`Task ${task} started`);
  folder.save(task, await runTrial(taskSurvey(folder.plan, task)));
  say(`Task ${task} done`);
}

async function runHere(folder: ForecastFolder, jobs: number): Promise<void> {
  const { results, missing } = folder.collect();
  const total = results.size + missing.length;
  if (results.size > 0) say(`${results.size} of ${counted(total, 'mock survey')} done already.`);
  const progress = progressReporter();
  const report = (done: number): void =>
    progress({ stage: `Linking ${counted(total, 'mock survey')}`, fraction: (results.size + done) / total });
  report(0);
  await runTasksLocally(folder, missing, {
    workerFile: join(import.meta.dirname, 'trial-worker.cjs'),
    jobs,
    onTaskDone: report,
  });
  progress.done();
}

export async function forecast(options: ForecastOptions): Promise<void> {
  if (options.task !== undefined) return runOneTask(options.out, options.task);
  if (options.merge) return merge(options);
  const folder = ForecastFolder.create(options.out, await makePlan(options));
  if (options.slurm) {
    prepareForSlurm(folder, [process.execPath, join(import.meta.dirname, 'cli.cjs')]);
    if (submitMissing(folder, options))
      return say('When they are done, run forecast with the same --out and --merge.');
  } else {
    await runHere(folder, options.jobs);
  }
  return writeResults(folder);
}
