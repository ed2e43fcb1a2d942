import { afterEach, describe, expect, test, vi } from 'vitest';
import { InputError } from '../../../core/formats/errors';
import { JobCancelled, JobCrashed } from '../../../core/jobs/types';
import { flattenError } from '../../../electron/jobs/messages';
import { processRunner } from '../../../electron/jobs/process-runner';

/** A runner whose processes are played by the test. The first is the warm one. */
function setUp() {
  const processes = [];
  const runner = processRunner((lane, listener) => {
    const process = {
      lane,
      requests: [],
      killed: false,
      say: (message) => listener.onMessage(structuredClone(message)),
      die: () => listener.onExit('ended unexpectedly'),
      send: (request) => process.requests.push(structuredClone(request)),
      kill: () => (process.killed = true),
    };
    processes.push(process);
    return process;
  });
  return { runner, processes };
}

const settle = () => new Promise((resolve) => setImmediate(resolve));

afterEach(() => vi.useRealTimers());

describe('lanes', () => {
  test('quick jobs go in turn to the warm process while a long one runs', async () => {
    const { runner, processes } = setUp();
    const [warm] = processes;
    const long = runner.run('link', 'night');
    const quick = [runner.run('fit', 'first'), runner.run('fit', 'second')];
    await settle();
    expect(warm.requests.map(({ input }) => input)).toEqual(['first']);
    warm.say({ type: 'done', output: 1 });
    await settle();
    warm.say({ type: 'done', output: 2 });
    expect(await Promise.all(quick)).toEqual([1, 2]);
    expect(processes.map(({ lane }) => lane)).toEqual(['quick', 'long']);
    processes[1].say({ type: 'done', output: 3 });
    expect(await long).toBe(3);
    await runner.close();
  });

  test("a long job's process serves the next one, and ends when none comes", async () => {
    vi.useFakeTimers();
    const { runner, processes } = setUp();
    for (const output of [1, 2]) {
      const run = runner.run('link', 'night');
      vi.runAllTimers();
      expect(processes[1].killed).toBe(false);
      processes[1].say({ type: 'done', output });
      expect(await run).toBe(output);
    }
    vi.runAllTimers();
    expect(processes.map(({ killed }) => killed)).toEqual([false, true]);
  });
});

describe('crashes', () => {
  test('are reported, and the work goes on from its last checkpoint', async () => {
    const { runner, processes } = setUp();
    const onRetry = vi.fn();
    const run = runner.run('link', 'night', { onRetry, resume: Uint8Array.of(0) });
    expect(processes[1].requests[0].resume).toEqual(Uint8Array.of(0));
    processes[1].say({ type: 'checkpoint', state: Uint8Array.of(1) });
    processes[1].say({ type: 'checkpoint', state: Uint8Array.of(2) });
    processes[1].die();
    await settle();
    expect(onRetry.mock.calls).toEqual([[{ attempt: 1, reason: 'The worker process ended unexpectedly.' }]]);
    expect(processes[2].requests).toEqual([{ name: 'link', input: 'night', resume: Uint8Array.of(2) }]);
    processes[2].say({ type: 'done', output: 'links' });
    expect(await run).toBe('links');
    await runner.close();
  });

  test('end the job at the third', async () => {
    const { runner, processes } = setUp();
    const outcome = runner.run('link', 'night').catch((error) => error);
    for (const index of [1, 2, 3]) {
      processes[index].die();
      await settle();
    }
    expect(await outcome).toBeInstanceOf(JobCrashed);
    expect(processes).toHaveLength(4);
  });

  test('do not include an exit between jobs', async () => {
    const { runner, processes } = setUp();
    const onRetry = vi.fn();
    processes[0].die();
    const run = runner.run('fit', 'pair', { onRetry });
    await settle();
    processes[1].say({ type: 'done', output: 1 });
    expect(await run).toBe(1);
    expect(onRetry).not.toHaveBeenCalled();
  });

  test("do not include a job's own error, which keeps its meaning", async () => {
    const { runner, processes } = setUp();
    const run = runner.run('link', 'night');
    const thrown = new InputError('a.csv', { line: 3, cause: 'No time.', remedy: 'Add one.' });
    processes[1].say({ type: 'failed', error: flattenError(thrown) });
    await expect(run).rejects.toBeInstanceOf(InputError);
    await expect(run).rejects.toMatchObject({ message: thrown.message, line: 3, remedy: 'Add one.' });
    expect(processes).toHaveLength(2);
    await runner.close();
  });
});

describe('stopping', () => {
  test('cancelling ends the process, whose last words and exit are ignored', async () => {
    const { runner, processes } = setUp();
    const controller = new AbortController();
    const listener = vi.fn();
    const run = runner.run('link', 'night', {
      signal: controller.signal,
      onRetry: listener,
      onProgress: listener,
    });
    controller.abort();
    processes[1].say({ type: 'progress', report: { stage: 'Late', fraction: 1 } });
    processes[1].die();
    await expect(run).rejects.toBeInstanceOf(JobCancelled);
    expect(processes[1].killed).toBe(true);
    expect(listener).not.toHaveBeenCalled();
  });

  test('a checkpoint that cannot be stored fails the job', async () => {
    const { runner, processes } = setUp();
    const onCheckpoint = () => {
      throw new Error('The disk is full.');
    };
    const run = runner.run('link', 'night', { onCheckpoint });
    processes[1].say({ type: 'checkpoint', state: Uint8Array.of(1) });
    await expect(run).rejects.toThrow('The disk is full.');
    expect(processes[1].killed).toBe(true);
  });

  test('closing cancels running and waiting jobs, and leaves no process', async () => {
    const { runner, processes } = setUp();
    const runs = Promise.allSettled(['link', 'fit', 'fit'].map((name) => runner.run(name, 'input')));
    await settle();
    await runner.close();
    expect((await runs).map(({ reason }) => reason.name)).toEqual(Array(3).fill('JobCancelled'));
    expect(processes.map(({ killed }) => killed)).toEqual([true, true]);
  });
});
