import { byName, names, type StandardLibrary } from '../../analysis/ir/standard-library';

export const JAVASCRIPT_LIBRARY: StandardLibrary = {
  questions: byName({ contains: 'includes', 'starts-with': 'startsWith', 'ends-with': 'endsWith' }),
  stringMethods: byName({
    same: 'toString',
    trim: 'trim',
    'trim-start': 'trimStart trimLeft',
    'trim-end': 'trimEnd trimRight',
    concat: 'concat',
    repeat: 'repeat',
    'replace-all': 'replaceAll',
    'replace-first': 'replace',
    split: 'split',
    slice: 'slice substring',
    'lower-case': 'toLowerCase',
    'upper-case': 'toUpperCase',
  }),
  listMethods: byName({ join: 'join', map: 'map', filter: 'filter', fill: 'fill', concat: 'concat' }),
  listMutations: byName({ add: 'add', 'add-each': 'push' }),
  mappingMethods: byName({ keys: 'keys', values: 'values', entries: 'entries' }),
  functions: byName({
    same: 'Object.freeze',
    number: 'Number parseInt parseFloat Math.floor Math.ceil Math.round Math.min Math.max',
    string: 'String',
    'join-path': 'path.join path.resolve',
    'is-list': 'Array.isArray',
    'list-of-length': 'Array',
    keys: 'Object.keys',
    values: 'Object.values',
    entries: 'Object.entries',
    'printf-format': 'util.format',
    dedent: 'dedent',
  }),
  effects: {
    runsStatement: [],
    grows: names('append push add put update write'),
    alters: names('insert unshift pop shift splice remove clear delete replace reverse sort fill set'),
    returnsObject: names('append add insert delete replace'),
    keepsArguments: names(
      'set join format concat keys values entries freeze stringify log debug info push append insert replace update delete',
    ),
    makesText: names(
      'format join concat replace replaceAll trim trimEnd trimStart stripIndent slice substring substr dedent toString append filter',
    ),
    visitsItems: names('map forEach filter flatMap find some every'),
  },
  buildsText: (method) => method === 'write',
};
