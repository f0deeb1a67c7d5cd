// Loaded with --import, this puts a process's clock ahead by HOURS_AHEAD, or else by one hour.
const realNow = Date.now;
Date.now = () => realNow() + 3_600_000 * Number(process.env.HOURS_AHEAD ?? 1);
