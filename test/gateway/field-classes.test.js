import { expect } from 'chai';
import { builtInDictionary, builtInSpec, VERSION_NAMES } from '../../dist/fix/dictionary/built-in.js';
import * as classes from '../../dist/gateway/read/field-classes.js';

const REQUESTS = 'D AB s F G AC H AF q Q S i Z V x c e g'.split(' ');
const carriedOut = Object.values(classes.CARRIED_OUT).flat();
const descriptive = Object.values(classes.DESCRIPTIVE).flat();
const unsupported = Object.values(classes.UNSUPPORTED).flatMap(({ tags }) => tags);
const listed = [...carriedOut, ...descriptive, ...unsupported];

/** FIX 4.2 has no components, so a field counts as part of one if it is in any version. */
function tagsOfDescriptiveComponents() {
  const tags = new Set();
  for (const version of VERSION_NAMES) {
    const { components } = builtInSpec(version);
    const visit = ({ kind, name, members }) => {
      if (kind !== 'component') tags.add(builtInDictionary(version).tagNamed(name));
      (kind === 'component' ? components[name] : members)?.forEach(visit);
    };
    for (const name of classes.DESCRIPTIVE_COMPONENTS) visit({ kind: 'component', name });
  }
  return tags;
}

function fieldsOf(layout) {
  return [...layout.slots.values()].flatMap(({ field, group }) =>
    group && carriedOut.includes(field.tag) ? [field, ...fieldsOf(group)] : [field],
  );
}

function requestFields(version, msgTypes) {
  const dictionary = builtInDictionary(version);
  const envelope = dictionary.layout('1').slots;
  const layouts = msgTypes.flatMap((msgType) => dictionary.layout(msgType) ?? []);
  return [...new Set(layouts.flatMap(fieldsOf))].filter(({ tag }) => !envelope.has(tag));
}

describe('the classes of fields', () => {
  const inComponents = tagsOfDescriptiveComponents();

  for (const version of VERSION_NAMES) {
    it(`cover every field of every request in ${version}`, () => {
      const unclassed = requestFields(version, REQUESTS).filter(
        ({ tag }) => !listed.includes(tag) && !inComponents.has(tag),
      );
      expect(unclassed.map(({ tag, name }) => `${name}(${tag})`)).to.deep.equal([]);
    });

    it(`let no term of an order pass unread on a quote in ${version}`, () => {
      const rejected = Object.values(classes.UNSUPPORTED_ON_QUOTES).flatMap(({ tags }) => tags);
      const unread = requestFields(version, ['S', 'i']).filter(
        ({ tag }) => classes.CARRIED_OUT.terms.includes(tag) && !rejected.includes(tag),
      );
      // These two repeat the request that a quote answers.
      expect(['Side', 'OrderQty']).to.include.members(unread.map(({ name }) => name));
    });
  }

  it('hold no field twice', () => {
    expect(listed.filter((tag, index) => listed.indexOf(tag) !== index)).to.deep.equal([]);
  });
});
