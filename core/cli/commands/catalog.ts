import { Argument, Option, type Command } from 'commander';
import { trackNames } from '../chosen-tracks';
import { wholeNumber } from '../options/values';

type Actions = typeof import('../actions/catalog');

/** The actions load SQLite, so they are fetched when one is called. */
function action(name: keyof Actions): (...args: unknown[]) => Promise<void> {
  return async (...args) => {
    const run = (await import('../actions/catalog'))[name] as (...args: unknown[]) => Promise<void>;
    await run(...args);
  };
}

export function register(program: Command): void {
  const catalog = program.command('catalog').description('inspect, decide on and look after a catalogue');
  const add = (name: string, description: string): Command =>
    catalog.command(name).description(description).argument('<catalogue>');

  add('info', 'count what it holds').option('--json', 'print JSON').action(action('info'));
  add('table', 'print one of its tables as CSV')
    .addArgument(
      new Argument('<table>').choices([
        'queue',
        'links',
        'objects',
        'tracks',
        'runs',
        'history',
        'decisions',
        'imports',
      ]),
    )
    .action(action('table'));
  add('decide', 'accept, reject, defer or reopen a link')
    .requiredOption('--tracks <a,b>', "the link's two tracks", trackNames(2))
    .addOption(
      new Option('--verdict <verdict>', 'open withdraws a decision')
        .choices(['accepted', 'rejected', 'deferred', 'open'])
        .makeOptionMandatory(),
    )
    .option('--note <text>', 'why, for the history')
    .option('--replace', 'withdraw earlier decisions that contradict this one')
    .action(action('decideLink'));
  add('undo', 'undo the last edit').action(action('undoEdit'));
  add('redo', 'redo the edit that was last undone').action(action('redoEdit'));
  add('withdraw', "take an import's tracks out of use")
    .requiredOption('--import <n>', 'its number in the imports table', wholeNumber(1))
    .action(action('withdraw'));
  add('backup', 'write a compact copy, even while the catalogue is in use')
    .requiredOption('--out <file>', 'the copy')
    .action(action('backup'));
  add('prune', 'drop the stored links and checkpoints of old runs; decisions stay')
    .option('--keep <n>', 'newest runs to keep whole', wholeNumber(0), 3)
    .action(action('prune'));
  add('check', 'read the whole file and report any damage').action(action('check'));
}
