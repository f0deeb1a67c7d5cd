import type { RobotDefence, RobotRuntime } from '../runtime.ts';

export async function startRobotDefence(_runtime: RobotRuntime): Promise<RobotDefence> {
  return { observe() {}, stop() {} };
}
