import type { Sender } from '../sources/lines/entry.ts';
import type { Detector } from './detector.ts';

/** What root uses to pass on another program's lines. */
const RELAYS = ['logger', 'systemd-cat'];

/** Root, a daemon's account, or one of systemd's dynamic users. */
export function isSystemUser(uid: number | undefined): boolean {
  return uid !== undefined && (uid < 1000 || (uid >= 61_184 && uid <= 65_519));
}

/** Whether a journal entry comes from the service that its tag names. Any local user can choose a tag. */
export function isGenuine({ uid, command, unit, viaStdout }: Sender, detector: Detector): boolean {
  if (!isSystemUser(uid) || (detector.privileged && uid !== 0)) return false;
  // Generic PAM lines come from any program.
  if (detector.programs.length === 0) return true;
  const names = [...detector.programs, ...(detector.executables ?? [])];
  const isItsCommand = names.some((name) => command?.startsWith(name));
  const isItsUnit = [...detector.units, ...names].some((name) => unit?.includes(name));
  // A set-uid program runs as root under a name that its caller chose, so for root the executable decides.
  if (uid === 0) return command === undefined || isItsCommand || RELAYS.includes(command) || (viaStdout && isItsUnit);
  return unit === undefined ? isItsCommand : isItsUnit;
}
