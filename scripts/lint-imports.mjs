// An ESLint rule against import cycles between folders. A folder and its subfolders count as different folders.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';

const RELATIVE_IMPORT = /(?:from |import\()'(\.[^']*)'/g;

function readGraph(root) {
  const graph = new Map();
  for (const name of readdirSync(root, { recursive: true }).filter((each) => each.endsWith('.ts'))) {
    const folder = dirname(join(root, name));
    const targets = graph.get(folder) ?? new Set();
    for (const [, specifier] of readFileSync(join(root, name), 'utf8').matchAll(RELATIVE_IMPORT))
      targets.add(dirname(resolve(folder, specifier)));
    graph.set(folder, targets);
  }
  return graph;
}

/** The shortest chain of imports from one folder to another. */
function chainBetween(graph, from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [folder, chain] of chains) {
    if (folder === to) return chain;
    for (const next of graph.get(folder) ?? []) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

export function noFolderCycle(root) {
  let graph;
  return {
    create(context) {
      const folder = dirname(context.filename);
      const check = ({ source }) => {
        if (!source?.value?.startsWith('.')) return;
        const target = resolve(folder, source.value);
        graph ??= readGraph(root);
        if (graph.has(target)) return context.report({ node: source, message: 'Import a file, not a folder.' });
        const chain = dirname(target) === folder ? undefined : chainBetween(graph, dirname(target), folder);
        const names = chain && [folder, ...chain].map((each) => relative(root, each) || '.');
        if (names) context.report({ node: source, message: `Folders import each other: ${names.join(' → ')}.` });
      };
      return { ImportDeclaration: check, ImportExpression: check, ExportNamedDeclaration: check };
    },
  };
}
