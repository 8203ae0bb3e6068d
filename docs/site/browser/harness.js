// Builds the fixture, serves it under a sub-path, and starts Chromium.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const SUB_PATH = '/some/sub-path/';
const TYPES = { '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript', '.svg': 'image/svg+xml' };

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const folders = process.env.PATH.split(path.delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  return process.env.CHROMIUM ?? candidates.find(fs.existsSync) ?? assert.fail('Install Chromium, or set CHROMIUM.');
}

// Playwright itself turns off background networking, updates and sync.
const launch = () => chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu', '--disable-quic'] });

async function serve(folder) {
  const server = http.createServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost');
    fs.readFile(path.join(folder, pathname.slice(SUB_PATH.length)), (error, content) => {
      if (error || !pathname.startsWith(SUB_PATH)) return response.writeHead(404).end();
      const type = TYPES[path.extname(pathname)] ?? 'application/octet-stream';
      response.writeHead(200, { 'content-type': type, 'cache-control': 'max-age=600' }).end(content);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

export async function start() {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'polyroll-browser-'));
  process.on('exit', () => fs.rmSync(scratch, { recursive: true }));
  const fixture = ['run', '--quiet', '-p', 'polyroll-site', '--example', 'browser_fixture', '--', scratch];
  execFileSync('cargo', fixture, { stdio: ['ignore', 'ignore', 'inherit'] });
  const folder = path.join(scratch, 'site');
  const browser = await launch();
  const server = await serve(folder);
  const roots = {
    file: `${pathToFileURL(folder)}/`,
    http: `http://127.0.0.1:${server.address().port}${SUB_PATH}`,
  };

  return {
    roots,
    expected: JSON.parse(fs.readFileSync(path.join(scratch, 'expected.json'))),
    files: fs.readdirSync(folder, { recursive: true }).map((file) => file.replaceAll(path.sep, '/')),
    redirects: (file) => fs.readFileSync(path.join(folder, file), 'utf8').includes('<meta http-equiv="refresh"'),

    /** Runs `body` on a new page, and fails on a console error or a request outside the site. */
    async visit(url, body, options = {}) {
      const context = await browser.newContext(options);
      const page = await context.newPage();
      const faults = [];
      const fault = (text) => faults.push(`${page.url()}: ${text}`);
      page.on('console', (message) => message.type() === 'error' && fault(`${message.text()} ${message.location().url}`));
      page.on('pageerror', fault);
      page.on('request', (request) => {
        const allowed = [...Object.values(roots), 'data:'];
        if (!allowed.some((root) => request.url().startsWith(root))) fault(`requested ${request.url()}`);
      });
      try {
        await page.goto(url);
        await body(page);
        assert.deepEqual(faults, []);
      } finally {
        await context.close();
      }
    },

    /** Compiles `source` with rustc alone, and returns what it prints. */
    compileAndRun(source, edition) {
      const program = path.join(scratch, 'solution.exe');
      execFileSync('rustc', ['-', '--edition', edition, '-o', program], { input: source });
      return execFileSync(program, { encoding: 'utf8' });
    },

    async stop() {
      await browser.close();
      server.close();
    },
  };
}

/** Presses a copy button, and returns what a paste then gives. */
export async function copyWith(page, selector) {
  await page.click(selector);
  await page.waitForSelector(`${selector}.copied`);
  const area = await page.evaluateHandle(() => document.querySelector('main').appendChild(document.createElement('textarea')));
  await area.press('ControlOrMeta+V');
  return area.evaluate((node) => (node.remove(), node.value));
}
