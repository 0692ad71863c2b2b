import { byName, names, type StandardLibrary } from '../../analysis/ir/standard-library';

export const JAVA_LIBRARY: StandardLibrary = {
  questions: byName({
    length: 'size length',
    'is-empty': 'isEmpty',
    equals: 'equals',
    contains: 'contains',
    'starts-with': 'startsWith',
    'ends-with': 'endsWith',
  }),
  stringMethods: byName({
    same: 'toString intern getPath getAbsolutePath',
    trim: 'trim strip',
    'trim-start': 'stripLeading',
    'trim-end': 'stripTrailing',
    dedent: 'stripIndent',
    'printf-format': 'formatted',
    concat: 'concat',
    repeat: 'repeat',
    'replace-all': 'replace',
    'replace-all-by-pattern': 'replaceAll',
    'replace-first-by-pattern': 'replaceFirst',
    'split-by-pattern': 'split',
    slice: 'substring',
    'lower-case': 'toLowerCase',
    'upper-case': 'toUpperCase',
    'join-path': 'resolve',
  }),
  listMethods: byName({ same: 'toArray', map: 'map', filter: 'filter' }),
  listMutations: byName({ add: 'add', 'add-each': 'push', 'add-all': 'addAll' }),
  mappingMethods: byName({ keys: 'keys keySet', values: 'values' }),
  functions: byName({
    same: 'Collections.unmodifiableList Objects.requireNonNull',
    number:
      'Math.floor Math.ceil Math.round Math.min Math.max Integer.parseInt Long.parseLong Integer.toString Long.toString',
    string: 'String String.valueOf',
    'join-path': 'Paths.get Path.of File',
    'copy-list': 'ArrayList LinkedList',
    'list-of-arguments': 'Arrays.asList List.of',
    'repeat-item': 'Collections.nCopies',
    'empty-mapping': 'HashMap LinkedHashMap',
    'string-builder': 'StringBuilder StringBuffer',
    'printf-format': 'String.format',
    join: 'String.join TextUtils.join',
  }),
  effects: {
    runsStatement: [],
    grows: names('append push add addAll put putAll update write'),
    alters: names(
      'insert pop remove removeAll removeIf removeFirst removeLast clear delete deleteCharAt replace reverse sort ' +
        'fill set setLength setCharAt',
    ),
    returnsObject: names('append add insert delete deleteCharAt replace'),
    keepsArguments: names(
      'set print join format formatted concat values log debug info addAll push append get run insert replace ' +
        'update delete asList valueOf',
    ),
    makesText: names(
      'format formatted join concat replace replaceAll replaceFirst strip trim stripIndent substring toString ' +
        'StringBuilder StringBuffer append filter',
    ),
    visitsItems: names('map forEach filter flatMap'),
  },
  buildsText: (method) => method !== 'add',
};
