#!/usr/bin/env node
// The installed `streaklink` command.
if (Number.parseInt(process.versions.node) < 20) {
  console.error(`Streaklink needs Node 20 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}
require('node:module').enableCompileCache?.();
require('../dist/cli.cjs');
