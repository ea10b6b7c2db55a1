import { expect } from 'chai';
import { Decoder } from '../../../dist/fix/dialect/decoder.js';
import { plainDialect } from '../../../dist/fix/dialect/dialect.js';
import { bytesOf, frame } from '../../support/wire.js';

const HEADER = '34=2|49=C|52=20300102-14:30:00|56=V';
const ORDER = `35=D|${HEADER}|11=a|54=1|40=1|60=20300102-14:30:00`;
const parse = (fields) => new Decoder(plainDialect()).parse(bytesOf(frame(fields)));
const validate = (message, unknownTags) => new Decoder(plainDialect(), unknownTags).validate(message);

describe('validation', () => {
  it('accepts what FIX allows', () => {
    const allowed = [
      ...['', '.123', '.123456', '.123456789'].map((decimals) => `126=20280229-23:59:60${decimals}`),
      '38=100.0|44=.23|99=-23.',
      '453=0',
      '201=01',
      '200=203001w2',
      '18=6 G',
      '354=3|355=a|b',
      '354=1|58=x|355=y',
      '453=2|448=p|447=D|452=3|802=1|523=s|803=1|448=q|55=XYZ',
    ];
    for (const fields of allowed) expect(validate(parse(`${ORDER}|${fields}`), 'reject'), fields).to.equal(undefined);
  });

  it('gives the reason, the tag and the mend', () => {
    const cases = [
      [
        '9999=x',
        0,
        9999,
        'Tag 9999 is not in the dictionary. Leave it out, or set unknownTags: ignore for this session.',
      ],
      ['112=x', 2, 112, 'TestReqID(112) is not a field of NewOrderSingle. Leave it out.'],
      ['55=', 4, 55, 'Symbol(55) has no value. Give it one, or leave it out.'],
      ['21=9', 5, 21, 'HandlInst(21) is "9". It must be one of 1, 2, 3.'],
      ['18=6 ?', 5, 18, 'ExecInst(18) is "6 ?". It must be a value that FIX 4.4 lists for it.'],
      ['44=1e3', 6, 44, 'Price(44) is "1e3". It must be a decimal number, with no plus sign, comma or exponent.'],
      ['541=20300230', 6, 541, 'MaturityDate(541) is "20300230". It must be a date as YYYYMMDD.'],
      ['7931=y', 6, 7931, 'MMTP(7931) is "y". It must be Y or N.'],
      ['54=2', 13, 54, 'Side(54) appears twice. Send it once.'],
      ['50=desk', 14, 50, 'SenderSubID(50) is out of order. Send the header, the body, then the trailer.'],
      ['355=abc', 1, 354, 'EncodedTextLen(354) must come directly before EncodedText(355).'],
      ['354=9|355=abc', 5, 354, 'EncodedTextLen(354) is 9. It must be the length of EncodedText(355) in bytes.'],
      [
        '453=2|448=p',
        16,
        453,
        'NoPartyIDs(453) is 2, but the number of entries is 1. Each entry starts with PartyID(448).',
      ],
      [
        '453=1|448=p|448=q',
        16,
        453,
        'NoPartyIDs(453) is 1, but the number of entries is 2. Each entry starts with PartyID(448).',
      ],
      [
        '453=1|447=D|448=p',
        15,
        447,
        'PartyIDSource(447) cannot start an entry of NoPartyIDs(453). Start with PartyID(448).',
      ],
      [
        '453=1|448=p|452=3|447=D',
        15,
        447,
        'PartyIDSource(447) must come before PartyRole(452) in an entry of NoPartyIDs(453).',
      ],
      [
        '453=1|448=p|452=3|452=3',
        13,
        452,
        'PartyRole(452) appears twice in one entry. Start each entry with PartyID(448).',
      ],
      ['448=p', 15, 448, 'PartyID(448) belongs in an entry of NoPartyIDs(453).'],
      [
        '453=2|448=p|9999=x|448=q',
        0,
        9999,
        'Tag 9999 is not in the dictionary. Leave it out, or set unknownTags: ignore for this session.',
      ],
    ];
    for (const [fields, reason, tag, text] of cases) {
      expect(validate(parse(`${ORDER}|${fields}`), 'reject')).to.include({ reason, tag, text });
    }
  });

  it('misses a required field in the body or in an entry', () => {
    expect(validate(parse(ORDER.replace('|11=a', '')), 'reject')).to.include({ reason: 1, tag: 11 });
    expect(validate(parse(`35=i|${HEADER}|117=q|296=1|302=s|295=1|299=e`), 'reject')).to.include({
      reason: 1,
      tag: 304,
    });
  });

  it('can ignore unknown tags, inside groups too', () => {
    const message = parse(`${ORDER}|9999=x|112=y|453=2|448=p|9998=x|452=3|448=q`);
    expect(validate(message, 'ignore')).to.equal(undefined);
    expect(message.has(112)).to.equal(false);
    expect(message.group(453).map((entry) => entry.entries())).to.deep.equal([
      [
        [448, 'p'],
        [452, '3'],
      ],
      [[448, 'q']],
    ]);
  });

  it('reads an earlier message correctly after parsing a later one', () => {
    const earlier = parse(`${ORDER}|55=XYZ`);
    const later = parse(`35=0|${HEADER}`);
    expect([earlier.text(55), later.text(55), earlier.text(58)]).to.deep.equal(['XYZ', undefined, undefined]);
  });

  it('calls a message garbled when a tag is no number, or MsgType is not third', () => {
    expect(parse('35=0|x=1')).to.equal('field 4 does not start with a tag number and "="');
    expect(parse('34=2|35=0')).to.equal('MsgType(35) must be the third field');
  });
});
