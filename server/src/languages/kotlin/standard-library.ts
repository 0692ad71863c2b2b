import { byName, names, type StandardLibrary } from '../../analysis/ir/standard-library';
import { JAVA_LIBRARY } from '../java/standard-library';

const { effects } = JAVA_LIBRARY;

/** Java's library with Kotlin's additions. See standard-calls.ts for the calls that are lowered to these. */
export const KOTLIN_LIBRARY: StandardLibrary = {
  questions: new Map([
    ...JAVA_LIBRARY.questions,
    ...byName({ length: 'count', 'is-empty': 'isNullOrEmpty isBlank isNullOrBlank' }),
  ]),
  stringMethods: byName({
    same: 'toString intern',
    trim: 'trim',
    'trim-start': 'trimStart',
    'trim-end': 'trimEnd',
    'trim-indent': 'trimIndent',
    'trim-margin': 'trimMargin',
    'remove-suffix': 'removeSuffix',
    'printf-format': 'format',
    concat: 'plus',
    repeat: 'repeat',
    'replace-all': 'replace',
    'replace-first': 'replaceFirst',
    split: 'split',
    slice: 'substring',
    'lower-case': 'lowercase toLowerCase',
    'upper-case': 'uppercase toUpperCase',
    'join-path': 'resolve',
  }),
  listMethods: byName({
    same: 'toTypedArray toArray toList toMutableList toSet asList asSequence',
    join: 'joinToString',
    map: 'map',
    filter: 'filter',
    concat: 'plus',
  }),
  listMutations: JAVA_LIBRARY.listMutations,
  mappingMethods: new Map([...JAVA_LIBRARY.mappingMethods, ...byName({ same: 'toMap toMutableMap' })]),
  functions: new Map([
    ...JAVA_LIBRARY.functions,
    ...byName({ same: 'requireNotNull checkNotNull', number: 'minOf maxOf' }),
  ]),
  effects: {
    ...effects,
    alters: [...effects.alters, ...names('removeAt deleteAt deleteRange sortBy retainAll')],
    keepsArguments: [...effects.keepsArguments, ...names('println requireNotNull checkNotNull')],
    makesText: [
      ...effects.makesText,
      ...names('trimIndent trimMargin trimStart trimEnd removeSuffix plus joinToString'),
    ],
    visitsItems: [...effects.visitsItems, ...names('onEach mapNotNull')],
  },
  buildsText: (method) => JAVA_LIBRARY.buildsText(method),
};
