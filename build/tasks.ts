import { build, TARGET_NAMES, type Target } from './bundle.ts';
const [, ...args] = process.argv.slice(2);
await build(args.length ? (args as Target[]) : TARGET_NAMES);
