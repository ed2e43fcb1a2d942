// All that goes to standard error: one line that is redrawn on a terminal, plain lines in a log.
import type { Progress } from '../inference/types';

const REDRAW_MS = 100;
const LOG_LINE_MS = 15_000;
const BAR_CELLS = 20;
const CLEAR_LINE = '\r\x1b[K';

let barShown = false;

function clearBar(): void {
  if (barShown) process.stderr.write(CLEAR_LINE);
  barShown = false;
}

/** Names come from other people's files, and must not steer the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');

/** One line to standard error. */
export function say(text: string): void {
  clearBar();
  process.stderr.write(`${printable(text)}\n`);
}

export interface ProgressReporter {
  (progress: Progress): void;
  /** Takes the bar off the terminal. */
  done(): void;
}

function timeLeft(elapsedMs: number, done: number, left: number): string {
  if (elapsedMs < 2000 || done < 0.03) return '';
  const seconds = ((elapsedMs / 1000) * left) / done;
  return `, about ${seconds < 100 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`} left`;
}

export function progressReporter(): ProgressReporter {
  const { isTTY, columns } = process.stderr;
  const startedMs = performance.now();
  let firstFraction: number | undefined;
  let last = { stage: '', atMs: -Infinity };
  const report = ({ stage, fraction }: Progress): void => {
    const atMs = performance.now();
    firstFraction ??= fraction;
    if (stage === last.stage && atMs - last.atMs < (isTTY ? REDRAW_MS : LOG_LINE_MS)) return;
    last = { stage, atMs };
    const percent = `${Math.floor(100 * fraction)}%`.padStart(4);
    const words = `${percent} ${stage}${timeLeft(atMs - startedMs, fraction - firstFraction, 1 - fraction)}`;
    if (!isTTY) return say(words);
    const bar = '█'.repeat(Math.max(0, Math.round(BAR_CELLS * fraction))).padEnd(BAR_CELLS, '░');
    process.stderr.write(CLEAR_LINE + `${bar} ${words}`.slice(0, (columns || 80) - 1));
    barShown = true;
  };
  return Object.assign(report, { done: clearBar });
}
