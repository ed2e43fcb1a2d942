import { runProgram } from './program';
import { say } from './progress';

let resultLost = false;

// Progress and warnings that cannot be shown are no reason to give up the work.
process.stderr.on('error', () => {});
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader that stops early, such as `head`, is no fault of ours.
  if (error.code === 'EPIPE' || resultLost) return;
  resultLost = true;
  say(
    `error: Standard output could not be written (${error.code === 'ENOSPC' ? 'the disk is full' : error.message}).`,
  );
  process.exitCode ||= 1;
});

void runProgram(process.argv.slice(2)).then((status) => {
  process.exitCode = status || Number(resultLost);
});
