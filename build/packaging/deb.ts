// Wraps the packed Linux app as a .deb with dpkg alone, laid out as electron-builder's own.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readJson, ROOT } from '../checkout.mjs';
import { FALLBACK_VERSION } from '../runtime/fallback.ts';
import { WINDOW_PACKAGES } from '../runtime/system.ts';
import { writeWhole } from '../stamps.mjs';
import { DESKTOP_CATEGORIES, MAINTAINER, MIME_TYPE, SYNOPSIS } from './config.ts';

const APP_FOLDER = '/opt/Streaklink';
const EXECUTABLE = `${APP_FOLDER}/streaklink-desktop`;

const DESKTOP_ENTRY = `[Desktop Entry]
Type=Application
Name=Streaklink
Comment=${SYNOPSIS}
Exec=${EXECUTABLE} %f
Icon=streaklink
Terminal=false
StartupWMClass=Streaklink
Categories=${DESKTOP_CATEGORIES}
MimeType=${MIME_TYPE};
`;

const MIME_INFO = `<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="${MIME_TYPE}">
    <comment>Streaklink catalogue</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="streaklink"/>
    <glob pattern="*.streaklink"/>
  </mime-type>
</mime-info>
`;

const control = (version: string, sizeKiB: number): string => `Package: streaklink
Version: ${version}
Architecture: amd64
Section: science
Priority: optional
Maintainer: ${MAINTAINER}
Installed-Size: ${sizeKiB}
Depends: ${WINDOW_PACKAGES.join(', ')}
Description: ${SYNOPSIS}
 Built on the fallback runtime, Electron ${FALLBACK_VERSION}, which gets no security updates.
`;

/** Returns the package's path. */
export function wrapAsDeb(unpacked: string): string {
  const { version } = readJson(join(ROOT, 'package.json')) as { version: string };
  const deb = join(ROOT, 'release', `streaklink-${version}-linux-amd64-fallback.deb`);
  const tree = mkdtempSync(join(tmpdir(), 'streaklink-deb-'));
  const at = (path: string): string => join(tree, path);
  try {
    cpSync(unpacked, at(APP_FOLDER), { recursive: true });
    cpSync(join(import.meta.dirname, 'icon.png'), at('usr/share/icons/hicolor/512x512/apps/streaklink.png'));
    cpSync(join(ROOT, 'LICENSE'), at('usr/share/doc/streaklink/copyright'));
    writeWhole(at('usr/share/applications/streaklink.desktop'), DESKTOP_ENTRY);
    writeWhole(at('usr/share/mime/packages/streaklink.xml'), MIME_INFO);
    mkdirSync(at('usr/bin'));
    symlinkSync(EXECUTABLE, at('usr/bin/streaklink-desktop'));
    const sizeKiB = Number.parseInt(execFileSync('du', ['-sk', tree], { encoding: 'utf8' }));
    writeWhole(at('DEBIAN/control'), control(version, sizeKiB));
    execFileSync('chmod', ['-R', 'u=rwX,go=rX', tree]);
    // Lets Chromium's sandbox start where user namespaces are restricted.
    chmodSync(at(`${APP_FOLDER}/chrome-sandbox`), 0o4755);
    execFileSync('dpkg-deb', ['--build', '--root-owner-group', '-Zgzip', tree, deb]);
  } finally {
    rmSync(tree, { recursive: true });
  }
  return deb;
}
