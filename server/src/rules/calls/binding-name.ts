import type { Binding, Call, Key } from '../../snippet/call';
import { nearestNames } from '../../sql/similar';
import { replace } from '../../text/edits';
import { RACING } from '../shared/examples';
import type { Finding, Fix, Rule } from '../shared/rule';
import { code, didYouMean, listOf } from '../shared/wording';
import { fill, inPython } from '../shared/host-code';
import { isRefusedArray, type Placeholder, type PlaceholderNeeds, placeholderNeedsOf } from './placeholders';

function keyFor({ convention }: PlaceholderNeeds, { text, name = '' }: Placeholder): string {
  return convention.keys === 'prefixed' ? text : name;
}

function fills(needs: PlaceholderNeeds, { name }: Key, placeholder: Placeholder): boolean {
  return name === keyFor(needs, placeholder) || (needs.convention.keys === 'either' && name === placeholder.text);
}

/** The spare keys that may be meant: a typing error, or the name with or without its prefix. */
function likelyKeys(wanted: string, spare: readonly Key[]): Key[] {
  const bare = (name: string): string => name.replace(/^[:@$]/, '').toLowerCase();
  const near = nearestNames(
    wanted,
    spare.map(({ name }) => name),
  );
  return spare.filter(({ name }) => bare(name) === bare(wanted) || near.includes(name));
}

function fixesFor(needs: PlaceholderNeeds, binding: Binding, missing: Placeholder, likely: readonly Key[]): Fix[] {
  const wanted = keyFor(needs, missing);
  const isWord = /^[A-Za-z_$][\w$]*$/.test(wanted);
  const uses = needs.placeholders.filter(({ text }) => text === missing.text);
  const fixes = likely.flatMap(({ name, rename }): Fix[] => {
    const text = needs.convention.keys === 'prefixed' ? name : missing.text.replace(wanted, name);
    const inSql: Fix = {
      title: `Change the placeholder to ${text}`,
      safe: false,
      edits: uses.map((use) => replace(use, text)),
    };
    const inCode: Fix[] =
      rename && isWord
        ? [{ title: `Change the key to ${wanted}`, safe: false, edits: [], fileEdits: [fill(rename, wanted)] }]
        : [];
    return /^(?:[:@$]\w+|%\(\w+\)s)$/.test(text) ? [...inCode, inSql] : inCode;
  });
  if (binding.newKey && isWord && needs.convention.refuses.includes('missing key'))
    fixes.push({ title: `Add the key ${wanted}`, safe: false, edits: [], fileEdits: [fill(binding.newKey, wanted)] });
  return fixes;
}

/** Values without keys, in the right number, for placeholders with names. `?1` has no name. */
function checkUnnamed(needs: PlaceholderNeeds, binding: Binding, { driver }: Call): Finding[] {
  const { convention, placeholders, count, isOpen } = needs;
  const { place, least, most, keys } = binding;
  const named = placeholders.filter(({ text }) => !text.startsWith('?'));
  const [first] = named;
  if (!first || keys || least > count || most < count || isOpen || isRefusedArray(needs, binding)) return [];
  const problem = `${code(first.text)} has a name, but the values have none`;
  if (convention.needsNamesFrom) {
    const message = `${problem}, which is an error from ${convention.needsNamesFrom}. Pass a dict, or write ${code('?')}.`;
    return [{ span: place, severity: 'warning', message }];
  }
  const nameless = count - new Set(named.map(({ text }) => text)).size;
  if (!convention.refuses.includes('unnamed value') || least <= nameless) return [];
  return [{ span: place, message: `${problem}. ${driver?.name} fills it only from an object.` }];
}

function checkKeys(needs: PlaceholderNeeds, binding: Binding, { driver }: Call): Finding[] {
  const { refuses, keepsNamesApart } = needs.convention;
  const named = new Map(
    needs.placeholders.flatMap((each) => (each.name === undefined ? [] : [[keyFor(needs, each), each] as const])),
  );
  // Surplus values without keys are the same fault, which is reported as a count.
  const keys = binding.keys ?? (keepsNamesApart && binding.most === needs.count ? [] : 'unknown');
  if (keys === 'unknown') return [];
  const spare = keys.filter(
    (key) => !needs.placeholders.some((each) => each.name !== undefined && fills(needs, key, each)),
  );
  const isUnknownRefused =
    refuses.includes('unknown key') &&
    !needs.isOpen &&
    spare.length > 0 &&
    keys.every(({ name }) => !/^\d+$/.test(name));
  if (!refuses.includes('missing key') && !isUnknownRefused) return [];
  const unfilled = [...named].filter(([, placeholder]) => !keys.some((key) => fills(needs, key, placeholder)));
  if (unfilled.length === 0 && isUnknownRefused) {
    const names = listOf(
      spare.map(({ name }) => code(name)),
      'or',
    );
    return [
      {
        span: binding.place,
        message: `The statement has no placeholder for ${names}, and ${driver?.name} refuses a ${binding.areParameters ? 'parameter' : 'key'} that is left over.`,
      },
    ];
  }
  return unfilled.map(([wanted, missing]) => {
    const likely = likelyKeys(wanted, spare);
    const lack = binding.areParameters ? 'the method has no parameter' : 'the values have no key';
    const problem = binding.keys ? `${lack} ${code(wanted)}` : 'no values are given by name';
    return {
      span: binding.place,
      message: `The statement needs ${code(missing.text)}, but ${problem}.${didYouMean(likely.map(({ name }) => name))}`,
      fixes: () => fixesFor(needs, binding, missing, likely),
    };
  });
}

export const bindingName: Rule = {
  code: 'binding-name',
  severity: 'error',
  anyDialect: true,
  docs: {
    summary: "The keys of the dict or object that is passed don't match the named placeholders.",
    details:
      'It is reported only when all the keys are known and the driver refuses the call. A mapping that is spread into, ' +
      "or handed to other code, may have any key. A sequence for named placeholders is a warning with Python's sqlite3, " +
      'which refuses it from 3.14.',
    fixes: ['Change the nearest key, or the placeholder, to match', 'Add the key'],
    given: RACING,
    wrong: inPython('db.execute("SELECT id FROM driver WHERE name = :name", {"nmae": "Ann"})'),
    right: inPython('db.execute("SELECT id FROM driver WHERE name = :name", {"name": "Ann"})'),
  },
  inspectSnippet(context) {
    const { call } = context.snippet;
    const needs = call?.bindings?.length ? placeholderNeedsOf(context) : undefined;
    return (
      needs &&
      call?.bindings?.flatMap((binding) => [...checkKeys(needs, binding, call), ...checkUnnamed(needs, binding, call)])
    );
  },
};
