// Preloaded into a measured process: tells its peak memory and CPU time, and on SIGUSR2 what it holds after a collection.
process.on('exit', () => {
  const { maxRSS, userCPUTime } = process.resourceUsage();
  process.stderr.write(`peak ${maxRSS} cpu ${userCPUTime}\n`);
});
process.on('SIGUSR2', () => {
  globalThis.gc();
  const { heapUsed, external, rss } = process.memoryUsage();
  process.stderr.write(`held ${heapUsed} ${external} ${rss}\n`);
});
