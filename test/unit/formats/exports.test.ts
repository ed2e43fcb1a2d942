// Exports of a linked catalogue, read back.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Matrix } from 'ml-matrix';
import { afterAll, beforeAll, expect, it } from 'vitest';
import type { Vector3 } from '../../../core/astro/records';
import { parseIso } from '../../../core/astro/time';
import { norm, subtract } from '../../../core/astro/vector';
import { listDecisions } from '../../../core/catalog/decisions';
import { openCatalog } from '../../../core/catalog/file/open';
import { saveElementSets } from '../../../core/catalog/references';
import { readElementSets } from '../../../core/formats/index';
import { elementSetState } from '../../../core/identify/sgp4';
import { undo } from '../../../core/workflows/deciding/edits';
import { exportCatalog, type ExportRequest } from '../../../core/workflows/exporting/export';
import { DEFAULT_EXPORT, type ExportKind } from '../../../core/formats/export-kinds';
import { acceptLabels } from '../../../core/workflows/deciding/labels';
import { withDistinctNumbers } from '../../../core/workflows/exporting/numbering';
import { importAndLink, jobs } from '../../support/catalogue';
import { cataloguedNight, NIGHT_START } from '../../support/catalogued-night';
import { hasPythonModule, python } from '../../support/python';
import { file, read } from './fixtures';

const folder = mkdtempSync(join(tmpdir(), 'streaklink-'));
const catalog = openCatalog(join(folder, 'night.streaklink'), { create: true });
const night = cataloguedNight(4);

const exported = (kind: ExportKind, more: Partial<ExportRequest> = {}) =>
  exportCatalog({ catalog, jobs }, { kind, ...DEFAULT_EXPORT, ...more });
const textOf = async (kind: ExportKind, more?: Partial<ExportRequest>) =>
  (await exported(kind, more)).files[0].text;
const valueOf = (text: string, key: string) => new RegExp(`^${key} = (\\S+)`, 'm').exec(text)![1];
const AXES = ['X', 'Y', 'Z', 'X_DOT', 'Y_DOT', 'Z_DOT'];

beforeAll(async () => {
  await importAndLink(
    catalog,
    night.tracks.map((track, at) => (at < 3 ? { ...track, label: '=SAT' } : track)),
  );
  await expect(exported('tle', { uncorrelated: true })).rejects.toThrow('No known objects');
  saveElementSets(catalog, night.sets);
});
afterAll(() => {
  catalog.close();
  rmSync(folder, { recursive: true });
});

it("numbers the named objects as the known ones, and the uncorrelated from the analysts' range", async () => {
  const numbers = async (kind: ExportKind, uncorrelated = false) =>
    (await readElementSets(file(await textOf(kind, { uncorrelated })))).sets
      .map(({ knownId }) => knownId)
      .sort();
  const unnamed = [expect.stringMatching(/^8000\d$/), expect.stringMatching(/^8000\d$/)];
  expect(await numbers('tle')).toEqual(['40000', '40002', ...unnamed]);
  expect(await numbers('omm', true)).toEqual(unnamed);
  expect(await textOf('identities')).toMatch(/,named,40000,40000,DRIFTER 40000,.*,'=SAT\n/);
});

it('gives one state in the OPM, the OEM and the TLE, and a covariance that is that of the samples', async () => {
  const one = { objectIds: [1], epoch: NIGHT_START + 2100, days: 0.5 };
  const [opm, oem, tle, samples] = [
    await textOf('opm', one),
    await textOf('oem', one),
    await textOf('tle', one),
    await textOf('samples', one),
  ];
  const state = AXES.map((axis) => Number(valueOf(opm, axis)));
  expect(parseIso(valueOf(opm, 'EPOCH'))).toBeCloseTo(one.epoch, 5);

  const lines = oem
    .split('\n')
    .filter((line) => /^\d{4}-/.test(line))
    .map((line) => line.split(' '));
  expect([lines.length, lines[0][0], lines.at(-1)![0]]).toEqual([
    145,
    valueOf(oem, 'START_TIME'),
    valueOf(oem, 'STOP_TIME'),
  ]);
  expect(lines[0].slice(1).map(Number)).toEqual(state.map((value) => expect.closeTo(value, 5)));

  const [set] = (await readElementSets(file(tle))).sets;
  expect(
    norm(subtract(elementSetState(set, one.epoch)!.positionKm, state.slice(0, 3) as Vector3)),
  ).toBeLessThan(Number(/FIT ([\d.]+)KM/.exec(tle)![1]));

  const offsets = new Matrix(
    samples
      .trim()
      .split('\n')
      .slice(1)
      .map((row) =>
        row
          .split(',')
          .slice(-6)
          .map((cell, at) => Number(cell) - state[at]),
      ),
  );
  const moment = offsets.transpose().mmul(offsets).div(offsets.rows);
  AXES.forEach((rowAxis, row) =>
    AXES.slice(0, row + 1).forEach((axis, column) => {
      const scale = Math.sqrt(moment.get(row, row) * moment.get(column, column));
      expect(Number(valueOf(opm, `C${rowAxis}_${axis}`)) / scale).toBeCloseTo(
        moment.get(row, column) / scale,
        3,
      );
    }),
  );
});

it('writes the OMMs of several objects in each form, with the same elements', async () => {
  const setsOf = async (text: string) => (await readElementSets(file(text))).sets;
  const joined = await exported('omm');
  const sets = await setsOf(joined.files[0].text);
  expect([sets.length, joined.notes[0]]).toEqual([4, expect.stringContaining('only the first')]);
  for (const ommForm of ['xml', 'csv', 'json', 'files'] as const) {
    const { files, notes } = await exported('omm', { ommForm });
    expect(files.map(({ name }) => name).at(-1)).toBe(
      ommForm === 'files' ? 'SL-000004.omm' : `omm.${ommForm}`,
    );
    expect((await Promise.all(files.map(({ text }) => setsOf(text)))).flat()).toEqual(sets);
    expect(notes.join()).not.toContain('only the first');
  }
});

it.skipIf(!hasPythonModule('sgp4'))("has its XML, CSV and JSON read whole by Python's sgp4", async () => {
  const texts = await Promise.all(
    (['xml', 'csv', 'json'] as const).map((ommForm) => textOf('omm', { ommForm })),
  );
  const found = python(
    `
import io
from sgp4 import omm
from sgp4.api import Satrec
def first_place(fields):
    satellite = Satrec()
    omm.initialize(satellite, fields)
    return [str(satellite.satnum), satellite.sgp4_tsince(0)[1]]
lists = omm.parse_xml(io.StringIO(given[0])), omm.parse_csv(io.StringIO(given[1])), json.loads(given[2])
answer = [[first_place(fields) for fields in each] for each in lists]`,
    texts,
  );
  const { sets } = await readElementSets(file(texts[0]));
  expect(sets).toHaveLength(4);
  const expected = sets.map((set) => [set.knownId, expect.any(Array)]);
  expect(found).toEqual([expected, found[0], found[0]]);
  sets.forEach((set, at) =>
    expect(norm(found[0][at][1])).toBeCloseTo(norm(elementSetState(set, set.epoch)!.positionKm), 1),
  );
});

it('gives distinct numbers where a TLE cannot hold one, and leaves them to an OMM', () => {
  const objects = ['799500123', '799500124', '80001', '80001'].map((knownId, at) => ({
    identifier: `SL-00000${at + 1}`,
    knownId,
    name: '',
    designator: '',
    tracks: [],
    orbit: null,
  }));
  const numbers = (kind: 'tle' | 'omm') =>
    withDistinctNumbers(objects, kind).objects.map(({ knownId }) => knownId);
  expect(numbers('tle')).toEqual(['80002', '80003', '80001', '80004']);
  expect(numbers('omm')).toEqual(['799500123', '799500124', '80001', '80004']);
  expect(withDistinctNumbers(objects, 'tle').notes[0]).toMatch(/80002.*799500123. An OMM can/);
});

it('writes a file for each OPM, and refuses an export too large to hold', async () => {
  expect((await exported('opm', { samples: 50 })).files.map(({ name }) => name)).toEqual(
    [1, 2, 3, 4].map((id) => `SL-00000${id}.opm`),
  );
  await expect(exported('oem', { days: 60, stepS: 10 })).rejects.toThrow('limit is 1,000,000');
});

it('writes the measurements as a TDM that names their objects', async () => {
  const { tracks } = await read(await textOf('tdm'));
  expect(tracks.map(({ id }) => id).sort()).toEqual(night.tracks.map(({ id }) => id).sort());
  expect(new Set(tracks.map(({ label }) => label)).size).toBe(4);
});

it("takes the observers' designations as decisions only when asked, in one step", () => {
  expect(listDecisions(catalog)).toEqual([]);
  expect(acceptLabels(catalog).status).toBe('done');
  expect(
    listDecisions(catalog)
      .map(({ nameA, nameB }) => `${nameA} ${nameB}`)
      .sort(),
  ).toEqual(['T0v0 T0v1', 'T0v1 T0v2']);
  undo(catalog);
  expect(listDecisions(catalog)).toEqual([]);
});
