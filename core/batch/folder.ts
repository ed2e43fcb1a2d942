// A forecast's folder: its plan, and one file for each finished task. Tasks share nothing else,
// so they can run on any machine that sees the folder, in any order, and more than once.
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { version } from '../../package.json';
import { InputError } from '../formats/errors';
import { allTasks, type ForecastPlan } from '../survey/forecast/plan';
import type { TrialResult } from '../survey/forecast/trial';
import { makeFolder, writeWhole } from '../workflows/files';
import { sha256 } from '../workflows/provenance';

interface PlanFile {
  version: string;
  plan: ForecastPlan;
}

interface TaskFile {
  /** Of plan.json, so that a result is never merged into another forecast. */
  planSha256: string;
  task: number;
  /** The last bits of a result depend on it. */
  runtime: string;
  result: TrialResult;
}

function parsed<T>(text: string): Partial<T> | null {
  try {
    return JSON.parse(text) as Partial<T> | null;
  } catch {
    return null;
  }
}

export class ForecastFolder {
  private constructor(
    readonly path: string,
    readonly plan: ForecastPlan,
    private readonly planSha256: string,
  ) {}

  /** Writes the plan, unless the folder has this very plan already, in which case its finished tasks count. */
  static create(path: string, plan: ForecastPlan): ForecastFolder {
    const file = join(path, 'plan.json');
    const text = `${JSON.stringify({ version, plan } satisfies PlanFile)}\n`;
    if (existsSync(file) && readFileSync(file, 'utf8') !== text) {
      throw new InputError(file, {
        cause: 'This folder holds a forecast with other settings, or from another version.',
        remedy: 'Give another folder to --out, or finish that forecast with --merge.',
      });
    }
    makeFolder(join(path, 'tasks'));
    writeWhole(file, text);
    return ForecastFolder.open(path);
  }

  static open(path: string): ForecastFolder {
    const file = join(path, 'plan.json');
    const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
    const contents = parsed<PlanFile>(text);
    if (!contents?.plan?.cadences?.length) {
      throw new InputError(file, {
        cause: 'There is no readable forecast plan here.',
        remedy: 'Give --out the folder in which a forecast was started.',
      });
    }
    if (contents.version !== version) {
      throw new InputError(file, {
        cause: `The plan is from Streaklink ${contents.version}, and this is ${version}.`,
        remedy: 'Finish it with that version, or start afresh in another folder.',
      });
    }
    return new ForecastFolder(resolve(path), contents.plan, sha256(text));
  }

  save(task: number, result: TrialResult): void {
    const contents: TaskFile = {
      planSha256: this.planSha256,
      task,
      runtime: `node ${process.version}`,
      result,
    };
    writeWhole(this.taskPath(task), `${JSON.stringify(contents)}\n`);
  }

  /** A damaged file, or one from another plan, counts as missing and is replaced when its task runs again. */
  collect(): { results: Map<number, TrialResult>; missing: number[]; runtimes: string[] } {
    const results = new Map<number, TrialResult>();
    const runtimes = new Set<string>();
    for (const task of allTasks(this.plan)) {
      const path = this.taskPath(task);
      const file = existsSync(path) ? parsed<TaskFile>(readFileSync(path, 'utf8')) : null;
      if (file?.planSha256 !== this.planSha256 || file.task !== task || !file.result) continue;
      results.set(task, file.result);
      runtimes.add(String(file.runtime));
    }
    return {
      results,
      missing: allTasks(this.plan).filter((task) => !results.has(task)),
      runtimes: [...runtimes],
    };
  }

  private taskPath(task: number): string {
    return join(this.path, 'tasks', `${task}.json`);
  }
}
