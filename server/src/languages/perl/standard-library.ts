import { byName, names, type StandardLibrary } from '../../analysis/ir/standard-library';

// `push @a, $x` is lowered to a method of the array, `lc $s` and `chop $s` to methods of the string, and `s///` to
// `substitute`.
export const PERL_LIBRARY: StandardLibrary = {
  questions: byName({}),
  stringMethods: byName({ 'lower-case': 'lc', 'upper-case': 'uc', slice: 'slice', 'split-by-pattern': 'split' }),
  listMethods: byName({ map: 'map' }),
  listMutations: byName({ 'add-each': 'push' }),
  mappingMethods: byName({}),
  functions: byName({
    number: 'int',
    length: 'length',
    'join-path': 'File::Spec.Spec.catfile catfile',
    keys: 'keys',
    values: 'values',
    'printf-format': 'sprintf',
    join: 'join',
  }),
  effects: {
    runsStatement: [],
    grows: names('push'),
    alters: names('unshift shift pop splice delete'),
    returnsObject: [],
    keepsArguments: names('join sprintf length int keys values print printf say warn push ref'),
    makesText: names('join sprintf substitute substr slice lc uc'),
    visitsItems: names('map'),
  },
  buildsText: () => false,
};
