import type { CallTerm, Module } from '../flow/terms';

const knownSections = new WeakMap<Module, ReadonlyMap<string, number[]>>();

/** For each name, the numbers of the sections that call it. */
function sectionsByCallee(module: Module): ReadonlyMap<string, number[]> {
  // Even the index that is known rests on all of the file's calls.
  void module.text;
  const known = knownSections.get(module);
  if (known) return known;
  const byName = new Map<string, number[]>();
  module.sections.forEach(({ terms }, index) => {
    for (const { name } of terms.calls) {
      const sections = byName.get(name);
      if (!sections) byName.set(name, [index]);
      else if (sections.at(-1) !== index) sections.push(index);
    }
  });
  knownSections.set(module, byName);
  return byName;
}

const sectionsCalling =
  (name: string) =>
  (module: Module): readonly number[] =>
    sectionsByCallee(module).get(name) ?? [];

/** A file's calls of a name. What reads them depends only on the functions that they stand in. */
export function callsNamed(module: Module, name: string | undefined): CallTerm[] {
  const sections = name === undefined ? [] : module.ask(`calls ${name}`, sectionsCalling(name));
  return sections.flatMap((index) => module.sections[index]?.terms.calls.filter((call) => call.name === name) ?? []);
}
