import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import {
  compareTracks,
  DEFAULT_LINK_SETTINGS,
  exportOrbits,
  InputError,
  linkTracks,
  readTracks,
  sampleOrbit,
  writeTracks,
} from '../../../core/index';
import { openCatalog } from '../../../core/library/catalog';
import { smallNight } from '../../support/catalogue';
import { scratchFolder } from '../catalog/scratch';
import { CLEAN, file } from '../formats/fixtures';

const tracks = smallNight().slice(0, 2);
/** As from plain JavaScript. */
const loose = (value: unknown) => value as never;

describe('a setting', () => {
  it.each<[() => unknown, RegExp]>([
    [
      () => linkTracks({ tracks, settings: loose({ dynamics: 'twobody' }) }),
      /dynamics cannot be "twobody".*"two-body"/,
    ],
    [
      () => linkTracks({ tracks, settings: loose({ dynamic: 'two-body' }) }),
      /no setting "dynamic". Write dynamics/,
    ],
    [() => linkTracks({ tracks, settings: loose({ orbit_prior: 'flat' }) }), /Write orbitPrior/],
    [() => linkTracks(loose({ tracks, dynamics: 'two-body' })), /within settings/],
    [() => linkTracks({ tracks, settings: { chains: 0 } }), /chains cannot be 0/],
    [() => linkTracks({ tracks }, { jobs: 1.5 }), /^jobs: It cannot be 1.5/],
    [
      () => linkTracks({ tracks, constraints: { together: [[0, 2]], apart: [] } }),
      /together.0.1 cannot be 2/,
    ],
    [
      () =>
        linkTracks({
          tracks: [{ ...tracks[0], observations: [{ ...tracks[0].observations[0], raDeg: NaN }] }],
        }),
      /tracks\[0\]: observations.0.raDeg/,
    ],
    [() => sampleOrbit(tracks, loose({ dynamics: 'twobody' })), /^model: dynamics/],
    [() => sampleOrbit([]), /^tracks/],
    [() => compareTracks(tracks, {}, loose({ seed: 'one' })), /seed cannot be "one"/],
    [() => readTracks(file(CLEAN), loose({ timeScale: 'tdb' })), /timeScale cannot be "tdb"/],
    [() => readTracks(loose('night.csv')), /name, bytes/],
    [() => writeTracks(tracks, loose('fits')), /^format/],
    [() => exportOrbits({ tracks, objects: [{ tracks: [0] }] }, loose('links')), /kind cannot be "links"/],
  ])('is refused by name, in case %#', async (call, cause) => {
    const error = await Promise.resolve()
      .then(call)
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(cause);
  });

  it("may be left out, and may stand beside the caller's own", async () => {
    const { links, model } = await linkTracks({
      tracks,
      settings: loose({ ...DEFAULT_LINK_SETTINGS, comment: 'mine' }),
    });
    expect(await linkTracks({ tracks })).toMatchObject({ links, model });
    expect(sampleOrbit([tracks[0]])).toEqual(
      sampleOrbit([tracks[0]], DEFAULT_LINK_SETTINGS, { samples: 1000.5, seed: 1 }),
    );
  });
});

it('takes a catalogue from import through a stopped run and edits to a backup', async () => {
  const folder = scratchFolder();
  const catalog = openCatalog(join(folder, 'a.streaklink'), { create: true });
  onTestFinished(() => catalog.close());
  catalog.analyst = 'pipeline';
  const night = file(writeTracks(smallNight()).text, 'night.csv');
  const { added, messages } = await catalog.import([night, file('\n', 'cloudy.csv')], { skipBadLines: true });
  expect([added, catalog.tracks().length]).toEqual([smallNight().length, smallNight().length]);
  expect(messages.join('\n')).toMatch(/night.csv: columns track=track_id.*skipped: the whole of cloudy.csv/s);

  await expect(catalog.link(loose({ dynamics: 'twobody' }))).rejects.toThrow('"twobody"');
  await expect(catalog.link({ dynamics: 'two-body', signal: AbortSignal.abort() })).rejects.toThrow(
    'aborted',
  );
  const run = await catalog.link({ dynamics: 'two-body' });
  expect((await catalog.link({ dynamics: 'two-body' })).id).toBe(run.id);

  const [object] = catalog.objects({ minTracks: 2, sort: 'probability', descending: true });
  const members = catalog.tracks({ objectIds: [object.id] }).map(({ name }) => name);
  expect(compareTracks(catalog.loadTracks(members), catalog.model()).lnBayesFactor).toBeGreaterThan(0);
  catalog.label(object.designation, { name: 'Glint' });
  catalog.confirm(object.id);
  expect(catalog.objects({ status: 'confirmed' })).toMatchObject([{ name: 'Glint' }]);
  expect(catalog.split(object.id, [members[0]]).status).toBe('refused');
  expect(catalog.split(object.id, [members[0]], { replace: true }).status).toBe('done');
  catalog.undo();
  expect(catalog.decisions()[0]).toMatchObject({ verdict: 'accepted', analyst: 'pipeline' });
  expect((await catalog.export('objects', { objects: [object.designation] })).files[0].text).toContain(
    'Glint',
  );
  expect(() => catalog.decide('nothing', members[0], 'accepted')).toThrow('no track named "nothing"');
  expect(() => catalog.links(loose({ state: 'accept' }))).toThrow('state cannot be "accept"');

  catalog.backUp(join(folder, 'b.streaklink'));
  const copy = openCatalog(join(folder, 'b.streaklink'));
  copy.check();
  expect(copy.history()).toEqual(catalog.history());
  copy.close();
});

it('takes the edge values that the first release took', async () => {
  const unnamed = file(CLEAN.replace('track_id', 'object').replace(/^B/gm, 'A'));
  const count = async (options: object) => (await readTracks(unnamed, options)).tracks.length;
  expect(await count({})).toBe(2);
  expect(await count({ gapS: Infinity })).toBe(1);
  expect(await count({ gapS: 0 })).toBe(8);
  expect(await count({ exposureS: 0, columns: { sigma: undefined } })).toBe(2);
  await expect(count({ gapS: -1 })).rejects.toThrow(/gapS cannot be -1/);
  const settings = { dynamics: 'two-body' } as const;
  expect((await linkTracks({ tracks, settings, constraints: loose(null) })).tracks).toHaveLength(2);
});
