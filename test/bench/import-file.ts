// Imports a file into a new catalogue as `link --catalog` does before it links, and prints what that cost.
import { openCatalog } from '../../core/catalog/file/open';
import { readInputs } from '../../core/cli/inputs';
import { importTracks } from '../../core/workflows/store-import';

const [path, catalogPath] = process.argv.slice(2);
const { tracks } = await readInputs([path], {});
const catalog = openCatalog(catalogPath, { create: true });
const { added } = importTracks(catalog, [{ fileName: path, format: 'CSV', sha256: '', choices: {}, tracks }]);
catalog.close();
const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
console.log(JSON.stringify({ added, cpuS: (userCPUTime + systemCPUTime) / 1e6, peakMb: maxRSS / 1024 }));
