import type { ValueFacts } from '../../analysis/ir/value-makers';

/** Code that may teach a driver further types. Django and Peewee do so when they are imported. */
export const REGISTERS_ADAPTERS = /\bregister_adapter\b|^\s*(?:from|import)\s+(?:django|peewee)\b/m;

const JSON_MODULE = { module: 'json', line: 'import json' };

export const PYTHON_VALUES: ValueFacts = {
  makers: [
    { gives: 'datetime', callee: /^datetime\.datetime(?:\.(?:now|utcnow|today|combine|strptime|(?:utc)?from\w+))?$/ },
    { gives: 'datetime', declared: /^datetime\.datetime$/ },
    { gives: 'datetime', method: /^(?:replace|astimezone)$/, on: 'datetime' },
    // The `isoformat()` of a `date` has no time, and so no T.
    { gives: 'date-with-t', method: /^isoformat$/, on: 'datetime', form: /\((?:timespec\s*=[^,]*|["']T["'].*)?\)$/ },
    { gives: 'date-with-space', method: /^isoformat$/, on: 'datetime', form: /["'] ["'][^()]*\)$/ },
    { gives: 'date-with-t', method: /^strftime$/, form: /\(["']%Y-%m-%dT%H[^()]*\)$/ },
    { gives: 'date-with-space', method: /^strftime$/, form: /\(["']%Y-%m-%d %H[^()]*\)$/ },
    { gives: 'date-with-t', method: /^replace$/, on: 'date-with-t', form: /\(["'](?:\+00:00|Z)["'][^()]*\)$/ },
    { gives: 'joined-list', method: /^join$/, form: /^["'][^,\n]{0,2},.{0,3}["']\.join\((?<items>[^]+)\)$/ },
    { gives: 'list', declared: /^(?:list|tuple|set|typing\.(?:List|Tuple|Set))$/ },
    { gives: 'list', callee: /^(?:list|sorted|set)$/ },
    { gives: 'mapping', declared: /^(?:dict|typing\.Dict)$/ },
    { gives: 'decimal', callee: /^decimal\.Decimal$/ },
    { gives: 'uuid', callee: /^uuid\.(?:uuid[1-7]|UUID)$/ },
  ],
  conversions: {
    list: { template: 'json.dumps(%)', needs: JSON_MODULE },
    mapping: { template: 'json.dumps(%)', needs: JSON_MODULE },
    'joined-list': { template: 'json.dumps(list(%))', needs: JSON_MODULE },
    decimal: { template: 'str(%)' },
    uuid: { template: 'str(%)' },
  },
};

const AS_JSON = { template: 'JSON.stringify(%)' };

export const JAVASCRIPT_VALUES: ValueFacts = {
  makers: [
    { gives: 'date', callee: /^Date$/, form: /^new\b/ },
    { gives: 'date', declared: /^Date$/ },
    { gives: 'boolean', callee: /^Boolean$/ },
    { gives: 'boolean', declared: /^boolean$/ },
    { gives: 'date-with-t', method: /^toISOString$/ },
    { gives: 'date-with-t', method: /^toJSON$/, on: 'date' },
    { gives: 'date-with-t', method: /^(?:slice|substring)$/, on: 'date-with-t', form: /\(0,\s*(?:1[69]|23)\)$/ },
    { gives: 'date-with-space', method: /^replace$/, on: 'date-with-t', form: /\(["']T["'],\s*["'] ["']\)$/ },
    { gives: 'joined-list', method: /^join$/, form: /^(?<items>[^]+?)\s*\.join\((?:["'`].?,.{0,2}["'`])?\)$/ },
  ],
  conversions: {
    boolean: { template: 'Number(%)' },
    date: { template: '%.toISOString()' },
    list: AS_JSON,
    mapping: AS_JSON,
    'joined-list': AS_JSON,
  },
};

const JAVA_TIME = '(?:Instant|LocalDateTime|OffsetDateTime)';

export const JVM_VALUES: ValueFacts = {
  makers: [
    // These are objects, but their text has a T, and that is what is stored whether or not `toString()` is called.
    { gives: 'date-with-t', callee: new RegExp(`^${JAVA_TIME}\\.(?:now|of\\w*|parse)$`) },
    { gives: 'date-with-t', declared: new RegExp(`^${JAVA_TIME}$`) },
    { gives: 'date-with-t', method: /^(?:toString|plus\w*|minus\w*|truncatedTo)$/, on: 'date-with-t' },
    { gives: 'joined-list', callee: /^(?:String|TextUtils)\.join$/, form: /\.join\(\s*"[^",]?,/ },
    { gives: 'joined-list', method: /^collect$/, form: /\bjoining\(" ?, ?"\)\)$/ },
    {
      gives: 'joined-list',
      method: /^joinToString$/,
      form: /\.joinToString(?:\((?:(?:separator = )?", ?")?\))?(?:\s*\{[^{}]*\})?$/,
    },
  ],
};
