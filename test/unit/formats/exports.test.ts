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
import { importAndLink, jobs } from '../../support/catalogue';
import { cataloguedNight, NIGHT_START } from '../../support/catalogued-night';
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
