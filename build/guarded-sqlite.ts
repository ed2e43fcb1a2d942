// Stands in for better-sqlite3 in the command line's bundle. Its addon crashes a Node without
// Node-API 10, so there a command that needs a catalogue starts again on a newer Node.
import { spawnSync } from 'node:child_process';
import Database from 'better-sqlite3';

const NEWER_NODE = ['--yes', '--loglevel=error', '--package=node@24', '--', 'node'];

function startAgainOnNewerNode(): never {
  const why = `Catalogues need Node 22.14 or later, and this is ${process.versions.node}.`;
  // Windows could start npx only through a shell, which would reread the user's arguments.
  if (process.platform !== 'win32' && !process.env.STREAKLINK_KEEP_NODE) {
    console.error(`${why} Starting again on Node 24, which npx fetches once.`);
    const env = { ...process.env, STREAKLINK_KEEP_NODE: '1' };
    const run = (args: string[], stdio: 'inherit' | 'ignore'): number =>
      spawnSync('npx', [...NEWER_NODE, ...args], { env, stdio }).status ?? 1;
    if (run(['--version'], 'ignore') === 0) process.exit(run(process.argv.slice(1), 'inherit'));
  }
  console.error(`${why} Install a newer Node, or work without a catalogue. Nothing was changed.`);
  process.exit(1);
}

export default Number(process.versions.napi) >= 10
  ? Database
  : new Proxy(Database, { construct: startAgainOnNewerNode });
