import { expect, it } from 'vitest';
import { memorySource } from '../../../renderer/components/table/columns';
import { readRows } from '../../../renderer/lib/paging';

const names = Array.from({ length: 2500 }, (_, index) => `T${index}`);
const source = memorySource(names, [{ key: 'name', label: 'Name', value: (name) => name }]);

it('reads every page, in natural order', async () => {
  expect(await readRows(source, { sort: { key: 'name', descending: true } })).toEqual(names.toReversed());
});

it('reads a range that spans pages', async () => {
  expect(await readRows(source, { offset: 990, end: 2010 })).toEqual(names.slice(990, 2010));
});
