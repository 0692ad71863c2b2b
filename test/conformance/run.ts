// Puts each statement of the dialect tests, and the result of each fix, to real PostgreSQL and MariaDB servers.
import { findingsOf } from '../dialects/support';
import { casesOf, MYSQL, POSTGRESQL, type Suite } from '../dialects/verdicts';
import { type Server, startMariadb, startPostgresql } from './servers';

/** The server must refuse a statement for the reason that Rowcall gives. */
const REASONS: Record<string, RegExp> = {
  'column-count': /INSERT has more|Column count doesn't match/,
  'ragged-values': /must all be the same length|Column count doesn't match/,
  'generated-column': /non-DEFAULT value|can only be updated to DEFAULT|for generated column/,
  'identity-insert': /non-DEFAULT value|can only be updated to DEFAULT/,
  'missing-required-column': /violates not-null|doesn't have a default value/,
  'unknown-column': /column .* does not exist|Unknown column/,
  'unknown-table': /relation .* does not exist|Table .* doesn't exist/,
};

async function compare(suite: Suite, server: Server) {
  const run = (sql: string) => server.run(`${suite.schema}\n${sql};`);
  const cases = casesOf(suite);
  const disagreements: string[] = [];
  let fixes = 0;
  for (const { sql } of cases) {
    const [finding] = await findingsOf(suite, sql);
    const refusal = run(sql);
    const agrees = finding ? REASONS[finding.code]?.test(refusal ?? '') : refusal === undefined;
    if (!agrees)
      disagreements.push(`${sql}\n  Rowcall: ${finding?.message ?? 'valid'}\n  server: ${refusal ?? 'valid'}`);
    for (const { files } of finding?.fixes ?? []) {
      const failure = run(files['q.sql']!);
      fixes++;
      if (failure) disagreements.push(`${files['q.sql']}\n  Rowcall: offers it as a fix\n  server: ${failure}`);
    }
  }
  console.log(
    `${server.version}: ${cases.length} statements and ${fixes} fixes, ${disagreements.length} disagreements`,
  );
  for (const disagreement of disagreements) console.log(disagreement);
  if (disagreements.length > 0) process.exitCode = 1;
}

async function main() {
  // Exiting stops the server that is running.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
  for (const [suite, start] of [
    [POSTGRESQL, startPostgresql],
    [MYSQL, startMariadb],
  ] as const) {
    const server = await start();
    try {
      await compare(suite, server);
    } finally {
      await server.stop();
    }
  }
}

void main();
