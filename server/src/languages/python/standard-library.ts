import { byName, names, type StandardLibrary } from '../../analysis/ir/standard-library';

// Comprehensions are lowered to `map` and `filter`, and `text[a:b]` to `slice`.
export const PYTHON_LIBRARY: StandardLibrary = {
  questions: byName({ 'starts-with': 'startswith', 'ends-with': 'endswith' }),
  stringMethods: byName({
    same: 'as_posix absolute expanduser',
    trim: 'strip',
    'trim-start': 'lstrip',
    'trim-end': 'rstrip',
    'brace-format': 'format',
    'brace-format-mapping': 'format_map',
    join: 'join',
    'replace-all': 'replace',
    split: 'split',
    slice: 'slice',
    'lower-case': 'lower',
    'upper-case': 'upper',
    'join-path': 'joinpath resolve',
  }),
  listMethods: byName({ same: 'copy', map: 'map', filter: 'filter' }),
  listMutations: byName({ add: 'append add', 'add-all': 'extend' }),
  mappingMethods: byName({ same: 'copy', keys: 'keys', values: 'values', entries: 'items' }),
  functions: byName({
    same: 'contextlib.closing os.fspath os.path.abspath os.path.expanduser os.path.normpath',
    number: 'int float round',
    string: 'str',
    length: 'len',
    'is-instance': 'isinstance',
    'join-path': 'os.path.join pathlib.Path pathlib.PurePath path.join',
    'copy-list': 'list tuple',
    'mapping-of-arguments': 'dict',
    dedent: 'textwrap.dedent dedent',
    'dedent-and-trim': 'inspect.cleandoc',
  }),
  effects: {
    runsStatement: [],
    grows: names('append add extend put update setdefault write'),
    alters: names('insert pop popitem remove discard clear delete replace reverse sort set'),
    returnsObject: [],
    keepsArguments: names(
      'len str list tuple dict set sorted enumerate zip print isinstance join format keys values log debug info ' +
        'extend append get all insert replace update closing',
    ),
    makesText: names(
      'format format_map join replace strip lstrip rstrip removesuffix removeprefix slice dedent cleandoc append sub filter',
    ),
    visitsItems: names('map filter'),
  },
  buildsText: (method) => method === 'write',
};
