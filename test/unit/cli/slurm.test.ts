// What is asked of Slurm, seen by stand-ins for its commands. `npm run test:slurm` uses the real ones.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { workspace } from '../../support/workspace';

const bin = mkdtempSync(join(tmpdir(), 'streaklink-slurm-'));
const { run, succeed, write } = workspace({ PATH: [bin, process.env.PATH].join(delimiter) });
afterAll(() => rmSync(bin, { recursive: true }));

const SCRIPTS = {
  scontrol: 'echo "MaxArraySize            = 4"',
  sbatch: `echo "$*" >>${bin}/submitted; case "$*" in *far*) echo "7;far" ;; *) echo 7 ;; esac`,
  // Only the far cluster has anything queued: the first task of each array.
  squeue: `case "$*" in *--clusters=far*) echo "CLUSTER: far"; sed -E 's/.*--job-name=([^ ]+) .*/\\1 0/' ${bin}/submitted ;; esac`,
};
for (const [name, script] of Object.entries(SCRIPTS))
  writeFileSync(join(bin, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });

function submit(out: string, trials: number, ...options: string[]) {
  writeFileSync(join(bin, 'submitted'), '');
  write('tiny.json', { blockColumns: 1, blockRows: 1, debris: 0, exposures: 2, revisitGapsMin: [10] });
  succeed(
    'forecast',
    '--out',
    out,
    '--settings',
    'tiny.json',
    '--trials',
    String(trials),
    '--slurm',
    ...options,
  );
}
const arrays = () => readFileSync(join(bin, 'submitted'), 'utf8').match(/(?<=--array=).*/g);

describe.skipIf(process.platform === 'win32')('a submission', () => {
  it("keeps within the site's MaxArraySize", () => {
    submit('site', 6);
    expect(arrays()).toEqual(['0-3 task.sh 0', '0-1 task.sh 4']);
  });

  it('takes a size and a throttle, and a merge remembers them', () => {
    submit('chosen', 5, '--array-size', '3', '--throttle', '2');
    run('forecast', '--out', 'chosen', '--merge');
    const once = ['0-2%2 task.sh 0', '0-1%2 task.sh 3'];
    expect(arrays()).toEqual([...once, ...once]);
  });

  it.each([['--sbatch=--clusters=far'], ['--sbatch=-M', '--sbatch=far']])(
    'to another cluster is looked for there: %s',
    (...options) => {
      const out = `far-${options.length}`;
      submit(out, 1, ...options);
      expect(run('forecast', '--out', out, '--merge').stderr).toContain('Still queued or running: 0');
      expect(arrays()).toHaveLength(1);
    },
  );
});
