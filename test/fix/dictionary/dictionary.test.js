import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { dictionaryFile, exchangeDictionaryFile } from '../../../dist/common/package-files.js';
import { builtInExchanges } from '../../../dist/venue/settings/exchange-files.js';
import { readQuickFixXml, specOf } from '../../../dist/fix/dictionary/quickfix-xml.js';
import { parseXml } from '../../../dist/fix/dictionary/xml.js';
import { DICTIONARY } from '../../../scripts/processes.js';
import { STOCK_XML } from '../../support/stock-dictionary.js';

describe('the exported dictionary', () => {
  it('is stock FIX 4.4 with the custom fields, the sweep instruction and a few corrections', () => {
    const [exported, stock] = [DICTIONARY, STOCK_XML].map(readQuickFixXml);
    const custom = exported.fields.filter(({ tag }) => !stock.fields.some((field) => field.tag === tag));
    expect(custom.map(({ tag, name }) => `${tag} ${name}`)).to.deep.equal([
      '204 CustomerOrFirm',
      '7928 AIQModifier',
      '7929 AIQLevel',
      '7930 AIQGroupID',
      '7931 MMTP',
      '7932 MMAcronym',
      '7933 COARequest',
      '9370 AuctionID',
    ]);
    stock.fields.find(({ name }) => name === 'ExecInst').values.f = 'INTERMARKET_SWEEP';
    stock.fields.find(({ name }) => name === 'OrdRejReason').values[12] = 'SURVEILLANCE_OPTION';
    const optional = (name) => ({ kind: 'field', name, required: false });
    stock.messages.find(({ msgType }) => msgType === 'n').members = ['XmlDataLen', 'XmlData'].map(optional);
    stock.components.SideCrossOrdModGrp[0].members.splice(4, 0, optional('OrigOrdModTime'));
    stock.components.TrdCapRptSideGrp[0].members.splice(13, 0, optional('ClearingFeeIndicator'));
    const withoutCustom = (_key, value) =>
      Array.isArray(value) ? value.filter((each) => !custom.some(({ name }) => name === each.name)) : value;
    expect(JSON.parse(JSON.stringify(exported, withoutCustom))).to.deep.equal(stock);
  });

  const versions = ['FIX42', 'FIX44', 'FIX50SP2', 'FIXT11'].map((stem) => [stem, dictionaryFile(stem)]);
  for (const [stem, file] of [...versions, ...builtInExchanges().map((name) => [name, exchangeDictionaryFile(name)])]) {
    it(`for ${stem} has nothing that QuickFIX/J refuses or misreads`, () => {
      const root = parseXml(readFileSync(file, 'utf8'));
      const { components } = specOf(root);
      const faults = [];
      const visit = ({ name, attributes, children }, parent) => {
        const isDefinition = parent === 'components' || parent === 'fields';
        const needsMembers = name === 'component' ? isDefinition : /^(message|group|header|trailer)$/.test(name);
        if (needsMembers && children.length === 0) faults.push(`${attributes.name} is empty`);
        if (/^(field|group|component)$/.test(name) && !isDefinition && !/^[YN]$/.test(attributes.required))
          faults.push(`${attributes.name} has no "required"`);
        if (attributes.type === 'XMLDATA') faults.push(`${attributes.name} has an unknown type`);
        // It looks only one component deep for the first field of a group.
        const first = name === 'group' && children[0]?.name === 'component' && children[0].attributes.name;
        if (first && components[first][0].kind === 'component') faults.push(`${attributes.name} has no delimiter`);
        for (const child of children) visit(child, name);
      };
      visit(root);
      expect(faults).to.deep.equal([]);
    });
  }
});

describe('a QuickFIX XML dictionary', () => {
  const TEXT = '<field name="Text" required="N"/>';
  const read = ({ messages = '', components = '', fields = '' }) =>
    specOf(
      parseXml(`<fix>
        <messages>${messages}</messages>
        <components>${components}</components>
        <fields><field number="58" name="Text" type="STRING"/>${fields}</fields>
      </fix>`),
    );
  const message = (members, msgType = 'U1') => `<message name="Query" msgtype="${msgType}">${members}</message>`;
  const use = (name) => `<component name="${name}" required="N"/>`;

  it('may give two messages one name, and have a bare ampersand', () => {
    const fields = '<field number="1" name="Index" type="CHAR"><value enum="S" description="S&P 500"/></field>';
    const spec = read({ messages: message(TEXT) + message(TEXT, 'U2'), fields });
    expect(spec.messages.map(({ msgType, name }) => `${msgType} ${name}`)).to.deep.equal(['U1 Query', 'U2 Query']);
    expect(spec.fields[1].values).to.deep.equal({ S: 'S&P 500' });
  });

  const doubling = Array.from(
    { length: 40 },
    (_, n) => `<component name="C${n}">${n === 39 ? TEXT : use(`C${n + 1}`).repeat(2)}</component>`,
  );
  for (const [parts, cause] of [
    [{ messages: message('<field name="Desk"/>') }, 'line 2: the field Desk is not defined in <fields>'],
    [{ messages: message(use('A')) }, 'line 2: the component A is not defined in <components>'],
    [
      { messages: message(use('A')), components: `<component name="A">${use('A')}</component>` },
      'line 3: the component A contains itself',
    ],
    [{ messages: message(use('C0')), components: doubling.join('') }, 'line 2: Query has over 100000 fields'],
    [{ messages: '<message name="Query"/>' }, 'line 2: a <message> has no "msgtype" attribute'],
    [{ fields: '<field number="59" name="Text"/>' }, 'line 4: two fields are named Text'],
    [{ fields: '<field number="x" name="Desk"/>' }, 'line 4: the number of Desk is not a tag number'],
    [{ fields: '<field>' }, 'line 4: Unexpected close tag'],
  ])
    it(`is refused at ${cause}`, () => expect(() => read(parts)).to.throw(cause));
});
