// Loaded with --import, this puts a process's clock an hour ahead.
const realNow = Date.now;
Date.now = () => realNow() + 3_600_000;
