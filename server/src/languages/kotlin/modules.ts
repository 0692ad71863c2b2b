import { basename } from 'node:path';

const MODIFIERS =
  'public|internal|const|open|abstract|sealed|data|enum|annotation|value|inline|suspend|infix|operator|tailrec|lateinit|actual|fun(?= interface)';
/** It goes by the layout: a declaration at the top level starts its line. Private and `expect` ones don't match. */
const TOP_LEVEL = new RegExp(
  String.raw`^(?:@[\w.:]+(?:\(.*?\))? +)*(?:(?:${MODIFIERS}) +)*(?:class|interface|object|va[lr]|fun) +(?:<.*?> *)?(?:[\w.<>?, *]+\.)?(\w+)`,
  'gm',
);

/** The class through which Java reaches the file's functions and properties: `NotesKt` for Notes.kt. */
export function fileClassOf(path: string, text: string): string {
  const name = basename(path.replaceAll('\\', '/')).replace(/\.\w+$/, '');
  return /@file:\s*JvmName\(\s*"(\w+)"/.exec(text)?.[1] ?? `${name.charAt(0).toUpperCase()}${name.slice(1)}Kt`;
}

/** The full names of what a file declares at its top level. Kotlin ties them neither to the file's name nor to its folder. */
export function namesDeclaredIn(path: string, text: string): string[] {
  const owner = /^\s*package\s+([\w.`]+)/m.exec(text)?.[1]?.replaceAll('`', '');
  const names = [fileClassOf(path, text), ...[...text.matchAll(TOP_LEVEL)].flatMap(([, name]) => name ?? [])];
  return names.map((name) => (owner ? `${owner}.${name}` : name));
}
