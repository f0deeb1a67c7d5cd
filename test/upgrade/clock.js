// Loaded with --import, this takes a process back by CLOCK_BEHIND milliseconds, to when the fixtures were made.
const realNow = Date.now;
const behind = Number(process.env.CLOCK_BEHIND);
Date.now = () => realNow() - behind;
