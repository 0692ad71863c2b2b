import { constantAt, type Module, type Term } from '../../../analysis/flow/terms';
import { directoryOf, resolvePath } from '../../../analysis/ir/source-paths';
import type { Field } from '../../../analysis/values/value';
import { type Declarations, nearestTo, Options } from './declarations';

const CONNECTS = /\bnew\s+(?:\w+\.)?Sequelize\s*\(/;
const DEFINE = /\bdefine["']?\s*:\s*\{([^{}]*)/;
const SETTING = /(\w+)["']?\s*:\s*(?:(true|false)|["'](\w+)["'])/g;
const JSON_PATH = /["'`](?:\$\{__dirname\})?([./\w-]+\.json)["'`]/g;

/** The `define` options in a file of configuration, which picks one of several sets by the environment. */
function optionsInText(text: string | undefined, origin: Term): Options | undefined {
  const body = text && DEFINE.exec(text)?.[1];
  if (body === undefined || body === '') return undefined;
  const fields = [...body.matchAll(SETTING)].map(([, key = '', flag, name]): [string, Field] => [
    key,
    { key: origin, value: constantAt(origin, name ?? flag === 'true') },
  ]);
  return new Options(new Map(fields));
}

/** What `new Sequelize({ define })` sets for all the models near a file. */
export function sharedOptions(read: Declarations, home: Module): Options {
  const { moduleGraph } = read.evaluator;
  const connections = moduleGraph
    .matching(CONNECTS)
    .flatMap(({ terms }) => terms.calls.filter(({ name, node }) => name === 'Sequelize' && node.form === 'new'));
  const nearest = nearestTo(home, connections);
  const given = nearest.map(({ args }) => read.options(args.at(-1)));
  const known = given.map((options) => read.options(options.get('define'))).find(({ fields }) => fields.size > 0);
  const [call] = nearest;
  if (known && !known.isOpen) return known;
  if (!call || given.every((options) => !options.isOpen && !options.get('define'))) return new Options();
  const folder = directoryOf(call.module.path);
  const texts = [
    ...[...call.module.text.matchAll(JSON_PATH)].map(([, path = '']) => moduleGraph.textOf(resolvePath(folder, path))),
    ...nearestTo(
      call.module,
      moduleGraph.matching(DEFINE).filter(({ text }) => /\b(?:dialect|[sS]equelize)\b/.test(text)).map((module) => ({ module })),
    ).map(({ module }) => module.text),
  ];
  return texts.map((text) => optionsInText(text, call)).find(Boolean) ?? new Options();
}
