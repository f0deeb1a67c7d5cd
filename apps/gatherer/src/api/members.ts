export { backUp, restore } from '../store/backup.ts';
export { checkName, enroll, ownHunterToken, revoke } from '../transport/enroll.ts';
