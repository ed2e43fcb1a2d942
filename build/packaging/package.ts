// `npm run package`: this system's installers, in release/.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { build as runBuilder, DIR_TARGET, Platform } from 'electron-builder';
import { build } from '../bundle.ts';
import { ROOT } from '../checkout.mjs';
import { FALLBACK_FOLDER, FALLBACK_VERSION, installFallback } from '../runtime/fallback.ts';
import { Unavailable } from '../runtime/system.ts';
import { builderConfig } from './config.ts';
import { wrapAsDeb } from './deb.ts';

async function packageOfficial(homepage: string | undefined): Promise<string[]> {
  const config = builderConfig('prebuilds/${platform}-${arch}.node');
  return runBuilder({
    projectDir: ROOT,
    publish: 'never',
    config: { ...config, extraMetadata: { ...config.extraMetadata, homepage } },
  });
}

/** electron-builder downloads tools for every target but a plain folder, so dpkg wraps that. */
async function packageFallback(): Promise<string[]> {
  await installFallback();
  const electronDist = join(ROOT, 'release/.fallback-runtime');
  const defaultApp = join(FALLBACK_FOLDER, 'resources/app');
  cpSync(FALLBACK_FOLDER, electronDist, { recursive: true, filter: (path) => path !== defaultApp });
  try {
    await runBuilder({
      projectDir: ROOT,
      publish: 'never',
      targets: Platform.LINUX.createTarget(DIR_TARGET),
      config: {
        ...builderConfig('build/Release/better_sqlite3.node'),
        electronDist,
        electronVersion: FALLBACK_VERSION,
      },
    });
  } finally {
    rmSync(electronDist, { recursive: true });
  }
  return [wrapAsDeb(join(ROOT, 'release/linux-unpacked'))];
}

export async function packageApp(args: string[]): Promise<number> {
  const { values } = parseArgs({
    args,
    options: { fallback: { type: 'boolean' }, homepage: { type: 'string' } },
  });
  if (process.platform === 'linux' && !values.fallback && !values.homepage) {
    throw new Unavailable("electron-builder's .deb must name a home page: add --homepage URL.");
  }
  await build(['app', 'window']);
  const files = await (values.fallback ? packageFallback() : packageOfficial(values.homepage));
  for (const file of files) console.log(file);
  return 0;
}
