import { describeRange, isInRange } from '../../elements/parameter-range.ts';
import type { Parameter } from '../../elements/schema.ts';
import type { Span } from '../../language/diagnostic.ts';
import type { Argument, Expression } from '../../language/expression.ts';
import { didYouMean, listOf } from '../../language/near-miss.ts';
import { formatEngineering } from '../../language/number.ts';
import type { ParameterValue, Setting } from '../design.ts';
import { matchArguments, type Signature } from './arguments.ts';
import { unitPitfall } from './pitfalls.ts';
import { asNumber, resolveValue, resolveWord, type Site } from './resolve.ts';
import { scopeOf, spanIn } from './scope.ts';
import { describeValue, isTunable, type Value } from './value.ts';

/** Checks arguments against the parameters that a schema declares. */

export type Declared = Pick<Parameter, 'name' | 'type'> & Partial<Parameter>;

export function keyOf(declared: { name: string; optional?: boolean; default?: unknown }): Signature['keys'][number] {
  return { name: declared.name, isRequired: !declared.optional && declared.default === undefined };
}

/** For a statement that takes only settings. */
export function readOptions(
  site: Site,
  title: string,
  span: Span,
  parameters: readonly Declared[],
  args: readonly Argument[],
): Map<string, Setting> | undefined {
  const given = matchArguments(site, { title, span, keys: parameters.map(keyOf) }, args);
  return readSettings(site, parameters, given, span);
}

/** Undefined if any is wrong or missing. */
export function readSettings(
  site: Site,
  parameters: readonly Declared[],
  given: ReadonlyMap<string, Expression>,
  callSpan: Span,
): Map<string, Setting> | undefined {
  const settings = new Map<string, Setting>();
  let isSound = true;
  for (const parameter of parameters) {
    const written = given.get(parameter.name);
    const value = written && readArgument(site, parameter, written);
    if (written && value?.kind !== 'absent') {
      const setting = value && toSetting(site, parameter, value, spanIn(site.scope, written));
      if (setting) settings.set(parameter.name, setting);
      else isSound = false;
    } else if (parameter.default !== undefined) {
      settings.set(parameter.name, { value: parameter.default });
    } else if (!parameter.optional) {
      isSound = false;
      const message = `\`${parameter.name}\` is needed here.`;
      if (written) site.context.fail('missing-argument', callSpan, message, `Add \`${parameter.name}: …\`.`);
    }
  }
  return isSound ? settings : undefined;
}

function readArgument(site: Site, { type, options }: Declared, written: Expression): Value | undefined {
  // Where text is wanted, an element's name stands for itself.
  const home = type === 'text' && written.kind === 'name' ? scopeOf(site.scope, written.name) : undefined;
  if (written.kind === 'name' && home?.definitions.get(written.name)?.kind === 'placement') {
    return { kind: 'text', text: home.prefix + written.name };
  }
  if (type !== 'enum') return resolveValue(site, written);
  // One of the enum's own words means that word, whatever else has the name.
  const isOption = written.kind === 'name' && options?.includes(written.name.toLowerCase());
  return isOption ? { kind: 'text', text: written.name } : resolveWord(site, written);
}

const WANTED = {
  number: 'a number',
  integer: 'a whole number',
  boolean: '`true` or `false`',
  enum: 'a word',
  list: 'a list, such as [1, 2]',
  text: 'text in double quotes',
} as const;

function toSetting(site: Site, parameter: Declared, value: Value, span: Span): Setting | undefined {
  const { context } = site;
  const { name, type, unit } = parameter;
  const mismatch = (found: string): undefined =>
    context.fail('wrong-type', span, `\`${name}\` cannot be ${found}.`, `Give ${WANTED[type]}.`);
  const setting = (checked: ParameterValue | undefined): Setting | undefined =>
    checked === undefined ? undefined : { value: checked, span };

  if (value.kind === 'text' && type === 'text') return setting(value.text);
  if (value.kind === 'text' && type === 'enum') return setting(chooseOption(site, parameter, value.text, span));
  if (value.kind === 'list' && type === 'list') {
    context.grow(value.items.length / 100, span);
    const fallen = parameter.rising
      ? value.items.find((item, k) => item <= (value.items[k - 1] ?? -Infinity))
      : undefined;
    if (fallen !== undefined) {
      const message = `The items of \`${name}\` must rise, but ${fallen} is not above the one before it.`;
      return context.fail('out-of-range', span, message, 'Sort the table, and give each point once.');
    }
    return value.items.every((item) => checkRange(site, parameter, item, span)) ? setting(value.items) : undefined;
  }
  if (value.kind !== 'signal' || type === 'text') return mismatch(describeValue(value));

  const number = asNumber(site, value.signal, `\`${name}\``);
  if (number === undefined) return undefined;
  if (type === 'enum') return setting(chooseOption(site, parameter, String(number), span));
  const live = isTunable(value.signal) ? { tunable: value.signal } : {};
  if (type === 'boolean')
    return number === 0 || number === 1 ? { value: number === 1, span, ...live } : mismatch(String(number));
  if (type === 'integer' && !Number.isInteger(number)) return mismatch(String(number));
  const pitfall = value.literal && unitPitfall(value.literal, name, unit, span);
  if (pitfall) context.report(pitfall);
  if (!checkRange(site, parameter, number, span)) return undefined;
  if (type === 'list') return mismatch('a single number');
  return { value: number, span, ...live };
}

function chooseOption(
  { context }: Site,
  { name, options = [] }: Declared,
  word: string,
  span: Span,
): string | undefined {
  if (options.includes(word.toLowerCase())) return word.toLowerCase();
  const hint = didYouMean(word, options, `Choose ${listOf(options, 'or')}.`);
  return context.fail('unknown-option', span, `\`${name}\` cannot be \`${word}\`.`, hint);
}

function checkRange({ context }: Site, parameter: Declared, value: number, span: Span): boolean {
  if (isInRange(value, parameter)) return true;
  const { name, unit, description } = parameter;
  const format = (number: number): string => (unit ? formatEngineering(number, unit, 12) : String(number));
  const range = describeRange(parameter, format);
  const hint = description === undefined ? `Make it ${range}.` : `\`${name}\`: ${description}`;
  context.fail('out-of-range', span, `\`${name}\` must be ${range}, not ${format(value)}.`, hint);
  return false;
}
