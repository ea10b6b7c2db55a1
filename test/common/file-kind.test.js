import { expect } from 'chai';
import { fileKindOf } from '../../dist/common/file-kind.js';

describe('the kind of a file', () => {
  const kinds = [
    ['quickFixSettings', '# ours\r\n[DEFAULT]\r\nConnectionType=initiator\r\n\r\n[SESSION]\r\nBeginString=FIX.4.4\r\n'],
    ['quickFixSettings', '\uFEFF[session]\nBeginString = FIX.4.2\n'],
    ['quickFixDictionary', '<?xml version="1.0"?>\n<!-- <repository> -->\n<fix major="4" minor="4">'],
    ['orchestra', '<?xml version="1.0"?>\n<fixr:repository name="FIX.4.2">'],
    ['orchestra', '<interfaces xmlns="http://fixprotocol.io/2020/orchestra/interfaces">'],
    [undefined, 'sessions:\n  - { compId: BROKER1 }\n'],
    [undefined, '[SESSION]\n8=FIX.4.4|9=5|35=0|10=163|\n'],
    [undefined, '<fixml/>'],
    [undefined, ''],
  ];
  for (const [kind, text] of kinds)
    it(`is ${kind} for ${JSON.stringify(text)}`, () => expect(fileKindOf(text)).to.equal(kind));
});
