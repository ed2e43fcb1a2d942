// electron-builder's settings for all three systems.
import type { Configuration } from 'electron-builder';
import { WINDOW_PACKAGES } from '../runtime/system.ts';

export const MIME_TYPE = 'application/x-streaklink';
export const SYNOPSIS = 'Link telescope tracks of near-geosynchronous objects';
export const MAINTAINER = 'The Streaklink authors';
export const DESKTOP_CATEGORIES = 'Science;Astronomy;';

/** `addon` is the pattern, within better-sqlite3, of the native module to ship. */
export function builderConfig(addon: string): Configuration {
  return {
    appId: 'org.streaklink.app',
    directories: { output: 'release', buildResources: 'build/packaging' },
    artifactName: '${name}-${version}-${os}-${arch}.${ext}',
    icon: 'build/packaging/icon.png',
    extraMetadata: { desktopName: 'streaklink.desktop' },
    files: [
      'dist/app/**',
      'dist/renderer/**',
      '!node_modules/node-addon-api/**',
      '!node_modules/better-sqlite3/{deps,src,build,prebuilds}/**',
      `node_modules/better-sqlite3/${addon}`,
    ],
    extraResources: [
      { from: 'LICENSE', to: 'licences/streaklink.txt' },
      { from: 'dist/licences', to: 'licences', filter: ['app.txt', 'window.txt'] },
    ],
    asarUnpack: ['node_modules/better-sqlite3/**'],
    // Node-API modules need no rebuilding for Electron.
    npmRebuild: false,
    electronLanguages: ['en-US', 'en-GB', 'en', 'en_GB'],
    electronFuses: {
      runAsNode: false,
      enableNodeOptionsEnvironmentVariable: false,
      enableNodeCliInspectArguments: false,
      enableEmbeddedAsarIntegrityValidation: true,
      onlyLoadAppFromAsar: true,
      grantFileProtocolExtraPrivileges: false,
      // The app keeps no cookies, and encrypting them would ask for the user's keychain.
      enableCookieEncryption: false,
      resetAdHocDarwinSignature: true,
    },
    fileAssociations: [
      {
        ext: 'streaklink',
        name: 'Streaklink catalogue',
        description: 'Streaklink catalogue',
        mimeType: MIME_TYPE,
        role: 'Editor',
      },
    ],
    linux: {
      target: ['AppImage', 'deb'],
      // `streaklink` is the command line's name.
      executableName: 'streaklink-desktop',
      syncDesktopName: true,
      category: DESKTOP_CATEGORIES,
      synopsis: SYNOPSIS,
      maintainer: MAINTAINER,
    },
    // Left to itself, electron-builder puts --no-sandbox in the AppImage's menu entry.
    appImage: { executableArgs: [] },
    deb: { depends: WINDOW_PACKAGES, packageCategory: 'science' },
    win: { target: 'nsis' },
    // Only an install for all users can register a file type.
    nsis: { oneClick: false, perMachine: true, allowToChangeInstallationDirectory: true },
    mac: { target: 'dmg', category: 'public.app-category.education' },
    publish: null,
  };
}
