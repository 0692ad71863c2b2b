import type { FileContext } from '../../../analysis/extract/file-context';
import type { Library } from '../../../analysis/extract/library';
import { piecesOf } from '../../../analysis/extract/pieces';
import { type CallTerm, type FunctionTerm, placeOf } from '../../../analysis/flow/terms';
import { partsOf, punchHoles, stringOf, textOf } from '../../../analysis/values/text';
import type { Binding, Convention, Driver } from '../../../snippet/call';
import type { Snippet } from '../../../snippet/snippet';
import { Declarations, importsAny } from './declarations';
import { modelsOf } from './models';
import { RoomTables } from './room-tables';

const PACKAGES = ['androidx.room', 'androidx.room3', 'android.arch.persistence.room'];
const DRIVER: Driver = { name: 'Room', dialect: 'sqlite', doubleQuotedStrings: 'accepted', foreignKeys: 'on' };
const CONVENTION: Convention = { style: 'question', refuses: ['missing key', 'unknown key'], keys: 'bare' };
/** A parameter that is named like a keyword may be written as Kotlin spells it, in backticks. */
const ESCAPED_PARAMETER = /:`\w+`/g;

function bindingOf({ node }: FunctionTerm, annotation: CallTerm): Binding {
  const keys = node.parameters.flatMap(({ target }) => (target.kind === 'name' ? [{ name: target.name }] : []));
  return { place: placeOf(annotation), least: 0, most: 0, keys, areParameters: true };
}

/** The statement of a `@Query` on a method, or of a `@DatabaseView`. */
function querySnippets(
  fileContext: FileContext,
  room: Declarations,
  annotation: CallTerm,
  method?: FunctionTerm,
): readonly Snippet[] {
  const sql = room.argument(annotation, 'value');
  if (!sql) return [];
  return fileContext.snippetsAt(annotation, true, () => {
    const text = punchHoles(textOf(sql, [partsOf(fileContext.evaluator.value(sql), sql)]), ESCAPED_PARAMETER);
    fileContext.cover(text);
    const call = {
      driver: DRIVER,
      isDriverCertain: true,
      method: `@${annotation.name}`,
      place: placeOf(annotation),
      convention: CONVENTION,
      bindings: method && [bindingOf(method, annotation)],
    };
    return [{ text: stringOf(text), pieces: piecesOf(text), expression: placeOf(sql), evidence: 'driver-call', call }];
  });
}

function snippetsIn(fileContext: FileContext): Snippet[] {
  const room = new Declarations(fileContext.evaluator, PACKAGES);
  const tables = new RoomTables(room);
  const queries = fileContext.module.terms.classes.flatMap((owner) => {
    const view = room.annotation('DatabaseView', owner);
    const ofMethods = owner.methods.flatMap((method) => {
      const query = room.annotation('Query', method);
      return query ? querySnippets(fileContext, room, query, method) : [];
    });
    return view ? [...querySnippets(fileContext, room, view), ...ofMethods] : ofMethods;
  });
  return [...modelsOf(fileContext, (owner) => tables.statementsOf(owner)), ...queries];
}

export const ROOM: Library = {
  languages: ['java', 'kotlin'],
  mentions: [/\b(?:androidx|android\.arch\.persistence)\.room3?\b/],
  reader: {
    appliesTo: (module) => importsAny(module, PACKAGES) || module.text.includes('@androidx.room.'),
    create: (fileContext) => ({
      remainingSnippets: () => snippetsIn(fileContext),
    }),
  },
};
