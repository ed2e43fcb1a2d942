// The entry of the npm scripts: installs what is missing, then runs a task on the project's Node.
import { installDependencies, runNode } from './checkout.mjs';

await installDependencies();
process.exitCode = runNode(['build/tasks.ts', ...process.argv.slice(2)]);
