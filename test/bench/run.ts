// `npm run bench` runs every *.bench.ts beside this file; `npm run bench -- NAME...` runs those named.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Bench } from './harness';

async function main() {
  const folder = resolve('test/bench');
  const all = readdirSync(folder).flatMap((file) => /^(.+)\.bench\.ts$/.exec(file)?.[1] ?? []);
  const asked = process.argv.slice(2);
  const unknown = asked.filter((name) => !all.includes(name));
  if (unknown.length > 0) {
    console.error(`There is no benchmark named ${unknown.join(', ')}. There are: ${all.join(', ')}.`);
    return 2;
  }
  console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
  const root = mkdtempSync(join(tmpdir(), 'streaklink-bench-'));
  const bench = new Bench(root);
  for (const name of asked.length > 0 ? asked : all) {
    console.log(`\n${name}`);
    try {
      await (await import(pathToFileURL(join(folder, `${name}.bench.ts`)).href)).default(bench);
    } catch (error) {
      bench.report({ name, measured: `broke down: ${(error as Error).stack}`, met: false });
    }
  }
  rmSync(root, { recursive: true, force: true });
  const count = (met: boolean) => bench.rows.filter((row) => row.met === met).length;
  console.log(`\n${count(true)} targets met, ${count(false)} missed`);
  return count(false) > 0 ? 1 : 0;
}

void main().then((status) => (process.exitCode = status));
