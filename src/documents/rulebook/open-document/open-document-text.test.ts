import { expect, test } from 'vitest';
import { flatOpenDocumentOf, openDocumentOf, zipOf } from '../../../../test/support/office.ts';
import { readRulesFile } from '../../../../test/support/rules-file.ts';
import { readZipped } from '../zipped.ts';

const style = (name, look) =>
  `<style:style style:name="${name}" style:family="text"><style:text-properties ${look}/></style:style>`;
const STYLES = `${style('old', 'style:text-line-through-style="solid"')}${style('up', 'style:text-position="33% 58%"')}
  ${style('secret', 'text:display="none"')}<style:style style:name="older" style:family="text" style:parent-style-name="old"/>
  <text:outline-style><text:outline-level-style text:level="1" style:num-format="I" style:num-suffix="."/></text:outline-style>
  <text:list-style style:name="L"><text:list-level-style-number text:level="1" style:num-format="1" style:num-suffix="." text:start-value="3"/>
  <text:list-level-style-number text:level="2" style:num-format="a" text:display-levels="2"/></text:list-style>`;
const span = (name, text) => `<text:span text:style-name="${name}">${text}</text:span>`;
const p = (text) => `<text:p>${text}</text:p>`;
const item = (text, more = '') => `<text:list-item>${p(text)}${more}</text:list-item>`;
const cell = (text, more = '') => `<table:table-cell ${more}>${p(text)}</table:table-cell>`;

test.each([openDocumentOf, flatOpenDocumentOf])('OpenDocument text reads as it is shown (%#)', async (fileOf) => {
  const body = `<text:tracked-changes><text:changed-region>${p('Deleted')}</text:changed-region></text:tracked-changes>
    <text:h text:outline-level="1">Play</text:h>
    <text:list text:style-name="L">${item('Roll', `<text:list>${item('Again')}</text:list>`)}</text:list>
    ${p(`Score<text:s/>${span('older', 2)}3${span('up', 2)}${span('secret', 9)}<office:annotation>${p('Hm')}</office:annotation>`)}
    <text:list text:style-name="L" text:continue-numbering="true">${item('Move')}</text:list>
    <table:table><table:table-row>${cell('a', 'table:number-rows-spanned="2"')}${cell('b')}</table:table-row><text:soft-page-break/>
    <table:table-row><table:covered-table-cell/>${cell('c')}</table:table-row></table:table>
    ${p('<draw:frame><draw:image/><svg:desc>Map</svg:desc></draw:frame>')}`;
  const { rules, receipt } = await readRulesFile(fileOf(body, STYLES));
  expect(rules).toBe('I. Play\n3. Roll\n  3.a Again\n\nScore 3^2\n\n4. Move\n\n| a | b |\n| a | c |\n\n[picture: Map]');
  expect(receipt).toMatch(/1 picture \(page 2\).*Tracked.*Struck.*Hidden/);
});

test('a formula is read from its own part, and its stand-in picture is not counted', () => {
  const frame = '<draw:frame><draw:object xlink:href="./Object 1"/><draw:image/></draw:frame>';
  const file = zipOf({
    'content.xml': `<office:document-content><office:body><office:text>${p(`Deal ${frame}`)}</office:text></office:body></office:document-content>`,
    'Object 1/content.xml':
      '<math><semantics><mfrac><mi>n</mi><mn>2</mn></mfrac><annotation>n over 2</annotation></semantics></math>',
  });
  expect(readZipped(file)).toMatchObject({ text: 'Deal (n/2)', pictures: [], notes: [] });
});

test('an XML comment is no text, and character data is', () => {
  expect(readZipped(openDocumentOf(p('a<!-- b --> &lt; <![CDATA[c]]>')))).toMatchObject({ text: 'a < c' });
});
