// Debian's python3-astropy and python3-sgp4, as independent readers and writers of the field's formats.
import { spawnSync } from 'node:child_process';

export const PYTHON = '/usr/bin/python3';

export const hasPythonModule = (name: string) =>
  spawnSync(PYTHON, ['-c', `import importlib.util as u; assert u.find_spec('${name}')`]).status === 0;

/** The script finds `input` in `given`, and leaves its result in `answer`. */
export function python(script: string, input: unknown = null) {
  const whole = `import json, sys\ngiven = json.load(sys.stdin)\n${script}\nprint(json.dumps(answer))`;
  const run = spawnSync(PYTHON, ['-c', whole], {
    input: JSON.stringify(input),
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  if (run.status !== 0) throw new Error(run.stderr);
  return JSON.parse(run.stdout);
}
