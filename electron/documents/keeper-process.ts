// The entry of the utility process that keeper.ts describes. Any message ends it.
import { holdCatalog } from '../../core/catalog/file/hold';

const release = holdCatalog(process.argv[2]);
process.parentPort.postMessage('held');

process.parentPort.once('message', () => {
  release();
  process.exit();
});
