// Stands in for stock Electron's default app, which the fallback runtime lacks: runs the app in the
// folder that the command line names.
const { readFileSync } = require('node:fs');
const { join, resolve } = require('node:path');
const { app } = require('electron');

const folder = resolve(process.argv.slice(1).find((arg) => !arg.startsWith('-')) ?? '.');
const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

Object.defineProperty(process, 'defaultApp', { value: true });
app.setName(manifest.productName);
app.setPath('userData', join(app.getPath('appData'), manifest.productName));
Reflect.get(app, 'setVersion').call(app, manifest.version);
Reflect.get(app, 'setAppPath').call(app, folder);
require(join(folder, manifest.main));
