import type { Command } from 'commander';
import { register as caseStudy } from './case-study';
import { register as catalog } from './catalog';
import { register as compare } from './compare';
import { register as convert } from './convert';
import { register as exportCommand } from './export';
import { register as followUp } from './follow-up';
import { register as forecast } from './forecast';
import { register as link } from './link';
import { register as orbit } from './orbit';
import { register as simulate } from './simulate';

/** In the order of the help. Each loads its action, with the heavy modules, only when it is run. */
export const COMMANDS: ((program: Command) => void)[] = [
  link,
  compare,
  orbit,
  convert,
  exportCommand,
  catalog,
  simulate,
  forecast,
  followUp,
  caseStudy,
];
