import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { checkWritable } from '../catalog/file/place';
import { COMMANDS } from './commands/index';
import { refuseToOverwriteInputs } from './overwrite';
import { say } from './progress';

const DONE = 0;
const FAILED = 1;
const BAD_INPUT = 2;

/** Errors whose message says all that the analyst needs. By name, as one may come from another thread. */
const EXPLAINED = new Map([
  ['InputError', BAD_INPUT],
  ['StorageError', FAILED],
  ['CommandFailed', FAILED],
]);

function report(error: unknown): number {
  // Commander has printed its own message by now.
  if (error instanceof CommanderError) return error.exitCode === 0 ? DONE : BAD_INPUT;
  const status = error instanceof Error ? EXPLAINED.get(error.name) : undefined;
  const fault = error instanceof Error ? (status ? error.message : error.stack) : String(error);
  say(`error: ${fault}`);
  return status ?? FAILED;
}

/** Resolves to the exit status. */
export async function runProgram(args: readonly string[]): Promise<number> {
  const program = new Command('streaklink')
    .description('Links short telescope tracks of near-geosynchronous objects by Bayesian inference.')
    .version(version)
    .showHelpAfterError('Add --help for the usage.')
    .addHelpText(
      'after',
      '\nResults go to standard output or --out; progress and warnings to standard error.' +
        '\nExit status: 0 done, 2 bad input or usage, 1 anything else.',
    )
    .hook('preAction', (_, command) => {
      refuseToOverwriteInputs(command);
      // Said before the work, not after it.
      const { out } = command.opts<{ out?: string }>();
      if (out !== undefined) checkWritable(out);
    })
    .exitOverride();
  for (const register of COMMANDS) register(program);
  try {
    await program.parseAsync(args, { from: 'user' });
    return DONE;
  } catch (error) {
    return report(error);
  }
}
