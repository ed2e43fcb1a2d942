// Astropy's Enhanced CSV: a YAML header in comments, then an ordinary delimited table.
import { Fault } from '../errors';
import { linesOf } from '../text';
import { delimitedRows } from './delimited';
import { tableFromRows, type Column, type Table } from './table';

export const ECSV_MARK = /^\s*# %ECSV/;

function valueOf(key: string, yaml: string): string | undefined {
  const match = new RegExp(`(?:^|[{,]) *(?:- )?${key}: *(?:'([^']*)'|"([^"]*)"|([^,}\\n]+))`, 'm').exec(yaml);
  return match?.slice(1).find(Boolean)?.trim();
}

/** What stands indented under a key. An object's block is where its scale or frame is found. */
function blockOf(key: string, yaml: string): string {
  const lines = yaml.split('\n');
  const start = lines.findIndex(
    (line) =>
      line
        .trim()
        .replaceAll("'", '')
        .replace(/: [!&].*/, ':') === `${key}:`,
  );
  if (start < 0) return '';
  const indent = (line: string): number => line.search(/\S/);
  const end = lines.findIndex((line, at) => at > start && indent(line) <= indent(lines[start]));
  return lines.slice(start + 1, end < 0 ? undefined : end).join('\n');
}

const kindOf = (block: string): string | undefined =>
  /__class__: *astropy\.time\.core\.(\w+)/.exec(block.split('\n')[0])?.[1];

/** Adds the units, time scales and time formats of Astropy's table metadata. Only these few keys of the YAML are looked at. */
export function withAstropyMetadata(columns: readonly Column[], yaml: string): Column[] {
  const entries = yaml.split(/^meta:/m)[0].split(/^- /m);
  const byName = new Map(entries.map((entry) => [valueOf('name', entry), entry]));
  const objects = yaml.slice(Math.max(0, yaml.indexOf('__serialized_columns__')));
  return columns.map((column) => {
    const { name } = column;
    const [object, ...parts] = name.split('.');
    const block = blockOf(object, objects);
    const frame = valueOf('frame', block) ?? 'icrs';
    const equatorial = frame === 'icrs' || (frame === 'fk5' && block.includes('J2000'));
    // A SkyCoord may hold a Time, as its obstime.
    const inner = parts.length > 0 ? blockOf(parts[0], block) : '';
    const clock = kindOf(inner) ? inner : block;
    const kind = kindOf(clock);
    const format = valueOf('format', clock);
    const ownUnit = kind === 'TimeDelta' ? { sec: 's', jd: 'd' }[format ?? ''] : undefined;
    const isTime = kind === 'Time' || (!kind && parts.length === 0);
    return {
      ...column,
      unit: column.unit || (valueOf('unit', byName.get(name) ?? '') ?? ownUnit),
      description: column.description ?? valueOf('description', byName.get(name) ?? ''),
      otherFrame: column.otherFrame ?? (equatorial ? undefined : frame),
      timeScale: column.timeScale ?? (isTime ? valueOf('scale', clock) : undefined),
      timeFormat: isTime ? format : undefined,
      isDuration: kind === 'TimeDelta',
      alias: column.alias ?? parts.at(-1),
    };
  });
}

/** The lines of the table's own `meta`, without Astropy's descriptions of its objects. */
export function metaLines(yaml: string): string[] {
  const meta = /^meta:(.*\n?(?:[ -].*\n?)*)/m.exec(yaml)?.[1] ?? '';
  return meta
    .replace(/^([ -]*)__serialized_columns__:.*\n?(?: {3}.*\n?)*/m, '')
    .split('\n')
    .map((line) => line.replace(/^[ -]*(?:!!omap)?/, ''))
    .filter(Boolean);
}

export function readEcsv(text: string): Table {
  const header: string[] = [];
  for (const { line, text: content } of linesOf(text)) {
    if (header.length === 0 && !ECSV_MARK.test(content)) continue;
    if (content.trimStart().startsWith('#')) {
      header.push(content.trimStart().slice(2));
      continue;
    }
    const yaml = header.join('\n');
    const separator = /^delimiter: *['"]?,/m.test(yaml) ? ',' : ' ';
    const rows = { [Symbol.iterator]: () => delimitedRows(text, separator, line) };
    const table = tableFromRows(rows, { format: 'ECSV', comments: metaLines(yaml), facts: {} });
    return { ...table, columns: withAstropyMetadata(table.columns, yaml) };
  }
  throw new Fault('The file ends within its header.', 'Check that it was written completely.');
}
