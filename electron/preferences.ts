// What the app remembers between launches. Nothing here is an analyst's work, so a damaged or
// unwritable file costs only convenience.
import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { writeWhole } from '../core/workflows/files';

const SCHEMA = z.object({
  theme: z.enum(['system', 'light', 'dark']).catch('system'),
  /** The most recent first. */
  recent: z.array(z.string()).catch([]),
  /** The catalogue that was open when the app was last closed. */
  lastOpen: z.string().nullable().catch(null),
  /** Where the last file was picked or saved. */
  lastFolder: z.string().nullable().catch(null),
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }).nullable().catch(null),
  maximised: z.boolean().catch(false),
});

type Values = z.infer<typeof SCHEMA>;

export interface Preferences {
  readonly values: Readonly<Values>;
  update(changes: Partial<Values>): void;
}

function read(path: string): Values {
  try {
    return SCHEMA.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return SCHEMA.parse({});
  }
}

export function loadPreferences(path: string): Preferences {
  const values = read(path);
  return {
    values,
    update(changes) {
      Object.assign(values, changes);
      try {
        writeWhole(path, JSON.stringify(values, null, 2));
      } catch (error) {
        console.error(`The preferences could not be saved: ${String(error)}`);
      }
    },
  };
}
