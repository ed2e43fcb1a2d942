// The telescope's pointings.
import type { Visit } from '../astro/records';
import { formatIso } from '../astro/time';
import { writeCsv } from './csv-writer';
import { Fault } from './errors';
import { list, listNow } from './listing';
import { findLayout } from './tables/columns';
import { openFile, tableOfText, textOf } from './tables/containers';
import { listsPointings, readPointingTable, VISIT_HEADER, WANTED_OF_POINTINGS } from './tables/pointings';
import type { Listing, ListOptions, ReadContext, SourceFile } from './types';

const NO_POINTING = {
  cause: 'The file lists no pointing.',
  remedy: 'Add a row for each, or leave the file out.',
};

/** A table in plain text, all or nothing. */
export function readVisits(
  file: SourceFile,
  options: Omit<ListOptions, 'skipBadLines'> = {},
  context: ReadContext = {},
): Visit[] {
  return listNow({ file, options: { ...options, skipBadLines: false }, context }, NO_POINTING, (draft) =>
    readPointingTable(tableOfText(textOf(file.bytes, draft), WANTED_OF_POINTINGS), draft),
  ).items;
}

/**
 * A table in any form that one of tracks may have, with what was assumed and skipped. With `onlyIfPlain`,
 * one that could as well hold measurements is refused.
 */
export function readVisitList(
  file: SourceFile,
  options: ListOptions & { onlyIfPlain?: boolean } = {},
  context: ReadContext = {},
): Promise<Listing<Visit>> {
  return list({ file, options, context }, NO_POINTING, async (draft) => {
    const content = await openFile(file.bytes, WANTED_OF_POINTINGS, draft);
    const table = typeof content === 'string' ? tableOfText(content, WANTED_OF_POINTINGS) : content;
    if (options.onlyIfPlain && !listsPointings(table, findLayout(table.columns)))
      throw new Fault(NO_POINTING.cause, NO_POINTING.remedy);
    return readPointingTable(table, draft);
  });
}

export function writeVisitsCsv(visits: readonly Visit[]): string {
  return writeCsv(
    VISIT_HEADER,
    visits.map(({ id, start, end, raDeg, decDeg, radiusDeg, site }) => [
      id,
      formatIso(start),
      formatIso(end),
      raDeg.toFixed(5),
      decDeg.toFixed(5),
      radiusDeg,
      site.code,
    ]),
  );
}
