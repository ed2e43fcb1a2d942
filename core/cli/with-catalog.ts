import type { Catalog } from '../catalog/catalog';
import { explain } from '../catalog/errors';
import { say } from './progress';

/** A command may open its catalogue twice. */
let warned = new Set<string>();

/** Lends `work` the catalogue, and closes it afterwards. SQLite is loaded only here. */
export async function withCatalog<Result>(
  path: string,
  work: (catalog: Catalog) => Result | Promise<Result>,
  options: { create?: boolean } = {},
): Promise<Result> {
  const { openCatalog } = await import('../catalog/file/open');
  const catalog = openCatalog(path, options);
  for (const warning of catalog.warnings)
    if (!warned.has(warning)) say(`warning: ${catalog.path}: ${warning}`);
  warned = new Set(catalog.warnings);
  try {
    return await work(catalog);
  } catch (error) {
    throw explain(error, catalog.path);
  } finally {
    catalog.close();
  }
}
