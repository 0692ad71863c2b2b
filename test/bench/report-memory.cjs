// Preloaded into a measured process: tells its peak memory and CPU time, and on SIGUSR2 what it holds after a collection.
process.on('exit', () => {
  const { maxRSS, userCPUTime } = process.resourceUsage();
  process.stderr.write(`peak ${maxRSS} cpu ${userCPUTime}\n`);
});
// On SIGALRM, the CPU time so far.
process.on('SIGALRM', () => process.stderr.write(`cpu ${process.cpuUsage().user}\n`));
process.on('SIGUSR2', () => {
  globalThis.gc();
  const { heapUsed, external, rss } = process.memoryUsage();
  process.stderr.write(`held ${heapUsed} ${external} ${rss}\n`);
});
