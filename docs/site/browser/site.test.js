import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { copyWith, start } from './harness.js';

const site = await start();
const { roots, expected, visit } = site;
// A page that redirects is gone before it can be examined.
const pages = site.files.filter((file) => file.endsWith('.html') && !site.redirects(file));
const guide = `${roots.file}guide.html`;
after(site.stop);

async function fill(page, values) {
  for (const [name, value] of Object.entries(values)) await page.fill(`.widget input[name=${name}]`, value);
}

const texts = (page, selector) => page.locator(selector).allTextContents();

for (const [origin, root] of Object.entries(roots)) {
  test(`search leads to a module, over ${origin}`, () =>
    visit(`${root}index.html`, async (page) => {
      await page.click('#mdbook-search-toggle');
      await page.locator('#mdbook-searchbar').pressSequentially('is_palindrome');
      await page.click('#mdbook-searchresults a[href*="modules/palindrome.html"]');
      await page.waitForSelector('button[data-copy=palindrome]');
    }));

  test(`one copied module compiles under a solution, over ${origin}`, () =>
    visit(`${root}modules/lcp.html`, async (page) => {
      const copied = await copyWith(page, 'button[data-copy=lcp]');
      assert.equal(copied, expected.snippets.lcp);
      const solution = `use polyroll::RollingHash;
        fn main() {
            let s = RollingHash::new("abracadabra");
            print!("{}", s.slice(..).lcp(s.slice(7..)));
        }\n`;
      assert.equal(site.compileAndRun(solution + copied, origin === 'file' ? '2024' : '2021'), '4');
    }));
}

test("the front page's first button copies a pocket file that compiles", () =>
  visit(`${roots.file}index.html`, async (page) => {
    const copied = await copyWith(page, 'main p.row button[data-copy]');
    assert.equal(copied, expected.snippets.pocket);
    const solution = `use polyroll::PocketHash;
      fn main() {
          let s = PocketHash::new(b"abracadabra");
          print!("{}", s.lcp(0..11, &s, 7..11));
      }\n`;
    assert.equal(site.compileAndRun(solution + copied, '2021'), '4');
    assert.deepEqual((await texts(page, 'table.modules .name')).slice(0, 2), ['pocket', 'rolling_hash']);
  }));

test('modules ticked on several pages copy as one block that compiles', () =>
  visit(`${roots.file}modules/lcp.html`, async (page) => {
    const [first, ...others] = expected.several.names;
    await page.click('.card summary');
    await page.check(`#tick-${first}`);
    await page.check('#tick-rope');
    await page.goto(`${roots.file}index.html`);
    await page.uncheck('#tick-rope');
    for (const name of others) await page.check(`#tick-${name}`);
    const copied = await copyWith(page, '#tray .copy');
    assert.equal(copied, expected.several.snippet);
    const solution = `use polyroll::{DoubleMod, Palindromes, SuffixArray, TreeHash};
      fn main() {
          let longest = Palindromes::with_scheme("banana", DoubleMod).longest();
          let distinct = SuffixArray::new("banana").distinct_substrings();
          print!("{longest:?} {distinct} {:?}", TreeHash::new(&[(0, 1), (0, 2)], 0).classes());
      }\n`;
    assert.equal(site.compileAndRun(solution + copied, '2024'), '1..6 15 [0, 1, 1]');
    for (const name of expected.several.names) await page.uncheck(`#tick-${name}`);
    await page.check('#tick-lcp');
    assert.ok(await page.isVisible('#tray'));
    assert.ok(await page.isHidden('#tray .poor'));
    await page.check('#tick-rope');
    assert.match(await page.innerText('#tray .poor'), /Near or over .*codeforces.*bundler/);
    await page.click('#tray >> text=Clear');
    assert.ok(await page.isHidden('#tray'));
  }));

test("every row copies the bundler's snippet and states its size", () =>
  visit(`${roots.file}index.html`, async (page) => {
    for (const [name, snippet] of Object.entries(expected.snippets)) {
      const button = `table button[data-copy=${name}]`;
      assert.equal(await copyWith(page, button), snippet);
      const stated = parseFloat(await page.textContent(`${button} small`));
      assert.ok(Math.abs(stated - Buffer.byteLength(snippet) / 1024) < 0.051, name);
    }
  }));

test('copy works without the clipboard API, and by hand when all is refused', () =>
  visit(`${roots.file}modules/tree.html`, async (page) => {
    await page.evaluate(() => delete Navigator.prototype.clipboard);
    assert.equal(await copyWith(page, 'button[data-copy]'), expected.snippets.tree);
    await page.evaluate(() => void (document.execCommand = () => false));
    await page.click('button[data-copy]');
    assert.equal(await page.inputValue('dialog textarea'), expected.snippets.tree);
  }));

test('the window steps by remove, shift and add', () =>
  visit(guide, async (page) => {
    await fill(page, { text: 'ABCDABC', pattern: 'ABC', base: '31', modulus: '10^9+7' });
    assert.equal(await page.textContent('.window-hash'), '64578');
    assert.equal(await page.textContent('.finding'), 'true match');
    await page.click('button[name=step]');
    assert.deepEqual(await texts(page, '.steps b'), ['remove', 'shift', 'add']);
    assert.deepEqual(await texts(page, '.steps output'), ['2113', '65503', '65571']);
    assert.equal(await page.textContent('.finding'), 'no match');
    await page.keyboard.press('ArrowLeft');
    assert.equal(await page.textContent('.window-hash'), '64578');

    await fill(page, { text: 'nzgpvaxy yqsvksfu', pattern: 'yqsvksfu' });
    assert.equal(await page.textContent('.finding'), 'spurious match');
    await page.click('button[name=hit]');
    assert.deepEqual(await texts(page, '.position, .finding'), ['Window 10 of 10', 'true match']);
    assert.deepEqual(await texts(page, '.count-match, .count-spurious'), ['1', '1']);
  }));

test("the window's hashes are the library's", () =>
  visit(guide, async (page) => {
    const slideAll = (slides) =>
      slides.map(({ text, width, base, modulus }) => {
        const bytes = [...new TextEncoder().encode(text)];
        const { windows } = arithmetic.slide(bytes, bytes.slice(0, width), BigInt(base), BigInt(modulus));
        return windows.map(({ hash }) => String(hash));
      });
    assert.deepEqual(await page.evaluate(slideAll, expected.slides), expected.slides.map(({ hashes }) => hashes));

    const { text, width, base, modulus, hashes } = expected.slides[1];
    await fill(page, { text, pattern: 'x'.repeat(width), base, modulus });
    await page.click('button[name=step]');
    assert.equal(await page.textContent('.window-hash'), hashes[1]);
  }));

test('numbers are read as contestants write them', () =>
  visit(guide, async (page) => {
    await fill(page, { text: 'rolling hash', pattern: 'rolling hash', base: ' 131 ' });
    const spellings = ['1_000_000_007', '1,000,000,007', '1 000 000 007', '1e9 + 7', '1E+9+7', '10**9+7', '10⁹+7', '2.5e8*4+7'];
    for (const modulus of spellings) {
      await fill(page, { modulus });
      assert.deepEqual(await texts(page, '#window-widget :is(.error, .window-hash)'), ['', '79570992'], modulus);
    }
  }));

test('bad input gets a message in place of a result', () =>
  visit(guide, async (page) => {
    const faults = [
      ['modulus', '0', /modulus must be at least 1/],
      ['modulus', '9^999999999', /at most 60 digits/],
      ['base', '-3', /base must be at least 0/],
      ['base', '', /whole number/],
      ['base', '1,5', /whole number/],
      ['base', '3 1', /whole number/],
      ['pattern', '', /Type a pattern/],
      ['text', '', /longer than the text/],
      ['text', 'é'.repeat(1001), /at most 2000 bytes/],
      ['symbols', '0', /length must be at least 1/],
      ['strings', '2.5', /whole number/],
    ];
    for (const [name, value, message] of faults) {
      const form = page.locator(`.widget:has(input[name=${name}])`);
      const before = await page.inputValue(`input[name=${name}]`);
      await fill(page, { [name]: value });
      assert.match(await form.locator('.error').textContent(), message);
      assert.ok(await form.locator('.outcome').isHidden());
      await fill(page, { [name]: before });
      assert.ok(await form.locator('.outcome').isVisible());
    }
  }));

test("the calculator gives the bounds that the library's docs state", () =>
  visit(guide, async (page) => {
    const schemes = await texts(page, '#bounds-widget tbody th');
    assert.deepEqual(schemes, ['Mersenne61', 'Mersenne61x2', 'Mersenne127', 'DoubleMod']);
    const stated = schemes.map((name) => expected.crateDocs.match(`\\| \\[\`${name}\`\\] \\|.*\\| (.*) \\|`)[1]);
    const column = (n) => texts(page, `#bounds-widget tbody td:nth-child(${n})`);
    await fill(page, { symbols: '1000000', strings: '1e6' });
    assert.deepEqual(await column(2), stated);
    assert.deepEqual(await column(3), ['0.22', '9.4·10⁻¹⁴', '2.9·10⁻²¹', 'no guarantee']);
    await fill(page, { strings: '1' });
    assert.deepEqual(await column(3), ['0', '0', '0', '0']);
    // A double cannot tell these two lengths apart.
    await fill(page, { symbols: '2^61-2' });
    assert.equal((await column(2))[0], '1.0');
    await fill(page, { symbols: '2^61-1' });
    assert.equal((await column(2))[0], 'no guarantee');
  }));

test('markup in a doc comment, a case name or an input box stays text', () =>
  visit(`${roots.file}modules/lcp.html`, async (page) => {
    const assertShown = async (selector, text) => {
      assert.ok((await texts(page, selector)).some((shown) => shown.includes(text)), selector);
      assert.equal(await page.locator('#leak').count(), 0);
    };
    for (const selector of ['p.summary code', 'main > div > pre code', '.cases td', '.source code']) {
      await assertShown(selector, expected.awkward);
    }
    await page.click('#mdbook-search-toggle');
    await page.locator('#mdbook-searchbar').pressSequentially('bare <b');
    await page.waitForSelector('#mdbook-searchresults li');
    await assertShown('#mdbook-searchresults', 'id=leak>');

    await page.goto(guide);
    await fill(page, { text: expected.awkward, pattern: '</script><b' });
    const glyphs = await page.$$eval('.cell', (cells) => cells.map((cell) => cell.firstChild.data).join(''));
    assert.equal(glyphs, expected.awkward.replaceAll(' ', '␣'));
    await fill(page, { base: expected.awkward, symbols: expected.awkward });
    await assertShown('.error', 'whole number');
  }));

test('the theme follows the system and the menu', () =>
  visit(guide, async (page) => {
    const red = () => page.evaluate(() => Number(getComputedStyle(document.documentElement).backgroundColor.match(/\d+/)));
    assert.ok((await red()) < 50);
    await page.click('#mdbook-theme-toggle');
    await page.click('#mdbook-theme-light');
    assert.equal(await red(), 255);
  }, { colorScheme: 'dark' }));

// Pages in one folder load the same files, so under the sub-path one of them stands for the rest.
const onePerFolder = new Map(pages.map((file) => [file.replace(/\/[^/]*$/, ''), file]));
const crawls = [
  ['every page', 'file', 375, pages],
  ['each kind of page', 'http', 1280, [...onePerFolder.values()]],
];
for (const [scope, origin, width, files] of crawls) {
  test(`${scope} fits ${width} px, with no console error or dead link, over ${origin}`, () =>
    visit(`${roots[origin]}index.html`, async (page) => {
      const root = roots[origin];
      const found = new Map();
      for (const file of files) {
        await page.goto(root + file);
        found.set(file, await page.evaluate(() => ({
          ids: [...document.querySelectorAll('[id]')].map((node) => node.id),
          links: [...new Set([...document.links].map((link) => link.href))],
          overflow: [...document.querySelectorAll('#mdbook-content')].some((node) => node.scrollWidth > node.clientWidth),
        })));
      }
      const faults = [];
      for (const [file, { links, overflow }] of found) {
        if (overflow) faults.push(`${file} is too wide`);
        for (const link of links.filter((link) => !/^(https|javascript):/.test(link))) {
          const [address, fragment] = link.slice(root.length).split('#');
          const target = address.split('?')[0];
          // rustdoc's script handles ranges of source lines.
          const id = fragment?.replace(/^(\d+)-\d+$/, '$1');
          const ids = found.get(target)?.ids;
          const hasId = !id || !ids || ids.includes(id) || ids.includes(decodeURIComponent(id));
          if (!link.startsWith(root) || !site.files.includes(target) || !hasId) faults.push(`${file} links to ${link}`);
        }
      }
      assert.deepEqual(faults, []);
    }, { viewport: { width, height: 800 } }));
}
