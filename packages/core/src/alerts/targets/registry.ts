import { discord, matrix, ntfy, slack, teams, telegram } from './chat.ts';
import { command } from './command.ts';
import { mail } from './mail.ts';
import type { Settings, Target } from './target.ts';
import { webhook } from './webhook.ts';

export const TARGETS: Record<Settings['type'], Target> = {
  webhook,
  slack,
  discord,
  teams,
  telegram,
  ntfy,
  matrix,
  mail,
  command,
};
