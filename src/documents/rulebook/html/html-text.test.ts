import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readRulesFile } from '../../../../test/support/rules-file.ts';
import { readHtml } from './html-text.ts';

test.each([
  ['<title>T</title><script>go()</script><p>A &amp;\n b<br>c<p>d', 'A & b\nc\n\nd'],
  [
    '<style>.c1{text-decoration:line-through} p .x{display:none}</style><p><s>1</s><b class=c1>2</b>3<i class=x>4</i><i hidden>5</i>',
    '3',
  ],
  ['<style>@media print{p{display:none}}</style><p>n<sup>2</sup> <img alt="Map">', 'n^2 [picture: Map]'],
  ['<ol start=3 type=a><li>x<ul><li>y</ul><li value=9>z<li hidden>no<li>w</ol>', 'c. x\n  - y\ni. z\nj. w'],
  [
    '<table><caption>Odds</caption><tr><td rowspan=2>a<td colspan=2>b<tr><td>c<td>d</table>',
    'Odds\n\n| a | b | b |\n| a | c | d |',
  ],
  [
    '<p><![if !supportLists]><span style="mso-list:Ignore">2.<span>&nbsp;&nbsp; </span></span><![endif]>Go<o:p></o:p></p>',
    '2. Go',
  ],
  [
    '<style>ol{list-style-type:none}.k>li:before{content:"" counter(lst-ctn-k,upper-roman) ". "}</style><ol class=k start=4><li>Go</ol>',
    'IV. Go',
  ],
  ['<p>2<sup>1</sup>/<sub>2</sub> and 2<sup>n<sup>2</sup></sup>', '2 1/2 and 2^(n^2)'],
  ['<math><msup><mi>n</mi><mn>2</mn></msup></math>', 'n^2'],
])('%s reads as a browser shows it', (html, text) => {
  expect(readHtml(Buffer.from(`<!DOCTYPE html>${html}`))).toMatchObject({ text });
});

test('a page is read in the encoding that it names, with no guess', async () => {
  expect(await readRulesFile(iconv.encode('<!DOCTYPE html><meta charset="koi8-r"><p>Ход', 'koi8-r'))).toEqual({
    rules: 'Ход',
    receipt: 'Read 3 characters of rules.',
  });
});

test.each([
  '<p align="center">Chess</p>\n\n# Rules\n\n<p>End</p>',
  '<!-- draft -->\nRoll <2 dice> if a<b.',
  '<name> moves.',
])('text that only has some tags is kept as it is: %j', async (text) =>
  expect((await readRulesFile(Buffer.from(text))).rules).toBe(text),
);
