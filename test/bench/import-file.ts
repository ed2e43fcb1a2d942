// Imports a file into a new catalogue, in a process of its own, and prints what that cost.
import { openCatalog } from '../../core/catalog/open';
import { readTracks } from '../../core/formats/index';
import { readSource } from '../../core/workflows/files';
import { importTracks } from '../../core/workflows/store-import';

const [path, catalogPath] = process.argv.slice(2);
const { tracks } = await readTracks(readSource(path));
const catalog = openCatalog(catalogPath, { create: true });
const { added } = importTracks(catalog, [{ fileName: path, format: 'CSV', sha256: '', choices: {}, tracks }]);
catalog.close();
const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
console.log(JSON.stringify({ added, cpuS: (userCPUTime + systemCPUTime) / 1e6, peakMb: maxRSS / 1024 }));
