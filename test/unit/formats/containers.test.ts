// Tables in workbooks, Parquet and Astropy's formats.
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, it } from 'vitest';
import { writeObservations } from '../../../core/formats/writers/observations';
import { writeVoTable } from '../../../core/formats/writers/votable';
import { Random } from '../../../core/inference/random';
import { hasPythonModule, python } from '../../support/python';
import { CLEAN, expectThePair, HEADER, iso, mjd, POINTS, read, refusal } from './fixtures';

function workbook(sheetNames: string[], date1904 = false) {
  const shared = HEADER.split(',');
  const rows = POINTS.map(({ id, ms, ra, dec }, at) => {
    const values = [
      `t="inlineStr"><is><t>${id}</t></is>`,
      `s="1"><v>${mjd(ms) - (date1904 ? 16_480 : 15_018)}</v>`,
      `><v>${ra}</v>`,
      `><v>${dec}</v>`,
      '><v>0.80000000000000004</v>',
      't="str"><v>X05</v>',
    ];
    return `<row r="${at + 4}">${values.map((value, column) => `<c r="${'BCDEFG'[column]}${at + 4}" ${value}</c>`).join('')}</row>`;
  });
  const header = shared.map((_, at) => `<c r="${'BCDEFG'[at]}3" t="s"><v>${at}</v></c>`).join('');
  const parts = {
    'xl/workbook.xml': `<workbook><workbookPr date1904="${Number(date1904)}"/><sheets>${sheetNames.map((name) => `<sheet name="${name}" r:id="${name}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${sheetNames.map((name) => `<Relationship Id="${name}" Target="worksheets/${name}.xml"/>`).join('')}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${shared.map((name) => `<si><r><t>${name[0]}</t></r><r><t>${name.slice(1)}</t></r></si>`).join('')}</sst>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="47"/></cellXfs></styleSheet>',
    ...Object.fromEntries(
      sheetNames.map((name) => [
        `xl/worksheets/${name}.xml`,
        `<worksheet><sheetData><row r="1"><c t="str"><v>Night log</v></c></row><row r="3">${header}</row>${rows.join('')}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}

describe('a workbook', () => {
  it.each([false, true])('reads, with dates from 1904: %s', async (date1904) => {
    const { tracks, understood } = await read(workbook(['Night'], date1904));
    expectThePair(tracks);
    expect(understood.comments).toEqual(['Night log']);
  });

  it('reads without a part for shared strings', async () => {
    const { 'xl/sharedStrings.xml': _, ...parts } = unzipSync(workbook(['Night']));
    const inline = strFromU8(parts['xl/worksheets/Night.xml']).replace(
      /t="s"><v>(\d)/g,
      (__, at) => `t="str"><v>${HEADER.split(',')[at]}`,
    );
    expectThePair((await read(zipSync({ ...parts, 'xl/worksheets/Night.xml': strToU8(inline) }))).tracks);
  });

  it('asks which of two sheets is meant', async () => {
    expect((await refusal(workbook(['One', 'Two']))).option).toBe('sheet');
    expectThePair((await read(workbook(['One', 'Two']), { sheet: 'Two' })).tracks);
  });

  it('is refused when cut short, or too large unpacked', async () => {
    expect((await refusal(workbook(['Night']).subarray(0, 900))).cause).toContain('damaged');
    const random = new Random(1, 'incompressible');
    const bytes = Buffer.from(
      zipSync({ 'xl/workbook.xml': Uint8Array.from({ length: 600_000 }, () => random.below(256)) }),
    );
    // The unpacked size that the archive's directory states.
    bytes.writeUInt32LE(513 * 2 ** 20, bytes.lastIndexOf('PK\x01\x02') + 24);
    expect((await refusal(bytes)).cause).toContain('limit of 512 MiB');
  });
});

it('reads Parquet with timestamps, and refuses it cut short', async () => {
  const columns = { trackId: 'id', ra: 'ra', dec: 'dec' } as const;
  const bytes = new Uint8Array(
    parquetWriteBuffer({
      rowGroupSize: 3,
      columnData: [
        ...Object.entries(columns).map(([name, key]) => ({ name, data: POINTS.map((point) => point[key]) })),
        { name: 'time', data: POINTS.map(({ ms }) => new Date(ms)), type: 'TIMESTAMP' },
      ],
    }),
  );
  expectThePair((await read(bytes, { site: 'X05' })).tracks);
  expect((await refusal(bytes.subarray(0, -20))).cause).toContain('damaged');
});

describe("Parquet's own types", () => {
  const DAY_MS = 86_400_000;
  const column = (element: object, value: (point: (typeof POINTS)[number]) => unknown) => ({
    element,
    data: POINTS.map(value),
  });
  function parquet(changes: Record<string, ReturnType<typeof column>>) {
    const columns = Object.entries({
      track_id: column({ type: 'BYTE_ARRAY' }, ({ id }) => strToU8(id)),
      time: column({ type: 'BYTE_ARRAY', converted_type: 'UTF8' }, ({ ms }) => iso(ms)),
      ra_deg: column({ type: 'DOUBLE' }, ({ ra }) => ra),
      dec_deg: column({ type: 'DOUBLE' }, ({ dec }) => dec),
      ...changes,
    });
    const schema = columns.map(([name, { element }]) => ({ name, repetition_type: 'REQUIRED', ...element }));
    return new Uint8Array(
      parquetWriteBuffer({
        columnData: columns.map(([name, { data }]) => ({ name, data })),
        schema: [{ name: 'root', num_children: columns.length }, ...schema],
      }),
    );
  }
  const date = column({ type: 'INT32', converted_type: 'DATE' }, ({ ms }) => Math.floor(ms / DAY_MS));

  it.each(
    Object.entries({
      'binary identifiers': {
        track_id: column({ type: 'BYTE_ARRAY' }, ({ id }) => Uint8Array.of(id === 'A' ? 200 : 201)),
      },
      'a date and milliseconds': {
        date,
        time: column({ type: 'INT32', converted_type: 'TIME_MILLIS' }, ({ ms }) => ms % DAY_MS),
      },
      'a date and nanoseconds': {
        date,
        time: column(
          { type: 'INT64', logical_type: { type: 'TIME', unit: 'NANOS', isAdjustedToUTC: true } },
          ({ ms }) => BigInt(ms % DAY_MS) * 1_000_000n,
        ),
      },
      decimals: {
        dec_deg: column(
          { type: 'INT64', logical_type: { type: 'DECIMAL', scale: 7, precision: 12 } },
          ({ dec }) => BigInt(Math.round(dec * 1e7)),
        ),
      },
    }),
  )('are read: %s', async (_, changes) => {
    expectThePair((await read(parquet(changes), { site: 'X05' })).tracks);
  });

  it('are refused where a time has only 32 bits', async () => {
    const bytes = parquet({ time: column({ type: 'FLOAT' }, ({ ms }) => mjd(ms)) });
    expect((await refusal(bytes, { site: 'X05', timeScale: 'UTC' })).cause).toContain('32-bit');
  });
});

describe('XML', () => {
  it('is refused where a binary VOTable has times of only 32 bits', async () => {
    const row = Buffer.alloc(12);
    [mjd(POINTS[0].ms), POINTS[0].ra, POINTS[0].dec].forEach((value, at) => row.writeFloatBE(value, 4 * at));
    const fields = ['mjd_utc', 'ra_deg', 'dec_deg'].map((name) => `<FIELD name="${name}" datatype="float"/>`);
    const data = `<DATA><BINARY><STREAM encoding="base64">${row.toString('base64')}</STREAM></BINARY></DATA>`;
    const text = `<VOTABLE><RESOURCE><TABLE>${fields.join('')}${data}</TABLE></RESOURCE></VOTABLE>`;
    expect((await refusal(text, { site: 'X05' })).cause).toContain('"mjd_utc" holds 32-bit');
  });

  it.each([
    [
      'entities',
      '<!DOCTYPE VOTABLE [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><VOTABLE>&b;</VOTABLE>',
      /never expanded/,
    ],
    ['deep nesting', `<VOTABLE>${'<a>'.repeat(100_000)}`, /limit of 32 levels/],
    ['a missing end', '<VOTABLE><RESOURCE><TABLE></TABLE>', /cut short/],
    ['a web page', '<html><body>Not found</body></html>', /no TDM, ADES or VOTable/],
  ])('is refused for %s', async (_, text, cause) => {
    expect((await refusal(text)).cause).toMatch(cause);
  });
});

it('refuses a file above the limit of size', async () => {
  expect((await refusal(new Uint8Array(257 * 2 ** 20))).cause).toContain('limit is 256 MiB');
});

describe.skipIf(!hasPythonModule('astropy'))('Astropy', () => {
  it('writes ECSV and VOTable that we read', async () => {
    const written: string[] = python(
      `
import io
import astropy.units as u
from astropy.coordinates import SkyCoord
from astropy.io import votable
from astropy.table import Table
from astropy.time import Time
from astropy.utils import iers
iers.conf.auto_download = False
ids, times, ra, dec = map(list, zip(*given))
when = Time(times, scale='tai')
def ecsv(table, **more):
    out = io.StringIO()
    table.write(out, format='ascii.ecsv', **more)
    return out.getvalue()
plain = Table({'track': ids, 'mjd_tai': when.mjd, 'alpha': (ra * u.deg).to(u.rad), 'delta': (dec * u.deg).to(u.rad)})
answer = [ecsv(plain, delimiter=','), ecsv(Table({'track': ids, 'epoch': when, 'place': SkyCoord(ra, dec, unit='deg')}))]
for form in ['tabledata', 'binary', 'binary2']:
    out = io.BytesIO()
    votable.from_table(plain).to_xml(out, tabledata_format=form)
    answer.append(out.getvalue().decode())`,
      POINTS.map(({ id, ms, ra, dec }) => [id, iso(ms + 37_000).slice(0, -1), ra, dec]),
    );
    expect(written).toHaveLength(5);
    for (const text of written) expectThePair((await read(text, { site: 'X05' })).tracks);
  });

  it('opens the VOTables that we write, under strict checking', async () => {
    const odd = writeVoTable(
      'objects',
      ['object_id', 'name', 'a_km', 'vx_km_s', 'probability', 'converged'],
      [
        ['00123', 'Étoile <&> \u0001', '42164.5', -1.5, 0.25, true],
        ['7', null, null, 2, NaN, false],
      ],
    );
    const [points, objects] = python(
      `
import io
from astropy.io import votable
tables = [votable.parse(io.BytesIO(text.encode()), verify='exception').get_first_table().to_table() for text in given]
answer = [{name: [str(table[name].unit), table[name].tolist()] for name in table.colnames} for table in tables]`,
      [writeObservations((await read(CLEAN)).tracks, 'votable', new Date(0)).text, odd],
    );
    expect(points.ra_deg).toEqual(['deg', POINTS.map(({ ra }) => ra)]);
    expect(objects).toEqual({
      object_id: ['None', ['00123', '7']],
      name: ['None', ['Étoile <&> \u2401', '']],
      a_km: ['km', [42164.5, null]],
      vx_km_s: ['km / s', [-1.5, 2]],
      probability: ['None', [0.25, null]],
      converged: ['None', [true, false]],
    });
  });
});
