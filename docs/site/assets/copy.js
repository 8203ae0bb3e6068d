// Copy buttons, and the tray that joins ticked modules into one snippet.
// The generated snippets.js defines SNIPPETS:
// {header, footer, modules: [{name, needs, part}], limits: [{judge, bytes}]}.
'use strict';

(() => {
  const STORAGE_KEY = 'polyroll-ticked';
  const modules = new Map(SNIPPETS.modules.map((module) => [module.name, module]));

  /** The text that `polyroll-bundle snippet NAMES` prints. */
  function snippet(names) {
    const needed = new Set(names);
    // A Set's iterator also visits what is added on the way.
    for (const name of needed) modules.get(name).needs.forEach((need) => needed.add(need));
    const parts = SNIPPETS.modules.filter(({ name }) => needed.has(name)).map(({ part }) => part);
    return SNIPPETS.header + parts.join('') + SNIPPETS.footer;
  }

  /** Without the clipboard API (plain http, for one), falls back on copying a selection. */
  async function writeClipboard(text) {
    try {
      await navigator.clipboard.writeText(text);
      return true;
    } catch {
      const area = element('textarea', { value: text, readOnly: true, className: 'offscreen' });
      const focused = document.activeElement;
      document.body.append(area);
      area.select();
      const copied = document.execCommand('copy');
      area.remove();
      focused?.focus();
      return copied;
    }
  }

  function offerByHand(text) {
    const area = element('textarea', { value: text, readOnly: true, rows: 12, ariaLabel: 'Snippet' });
    const dialog = element(
      'dialog',
      { className: 'by-hand', onclose: () => dialog.remove() },
      element('p', {}, 'The browser refused the clipboard. The snippet is selected: copy it from here.'),
      area,
      element('button', { className: 'button', onclick: () => dialog.close() }, 'Close'),
    );
    document.body.append(dialog);
    dialog.showModal();
    area.select();
  }

  const announcer = element('div', { className: 'offscreen', role: 'status' });

  async function copy(button, names) {
    const text = snippet(names);
    if (!(await writeClipboard(text))) return offerByHand(text);
    announcer.textContent = `Copied ${names.join(', ')}`;
    button.classList.add('copied');
    setTimeout(() => button.classList.remove('copied'), 1500);
  }

  // Ticks follow the reader from page to page, where the browser allows storage.
  function loadTicks() {
    try {
      return new Set(JSON.parse(sessionStorage.getItem(STORAGE_KEY)).filter((name) => modules.has(name)));
    } catch {
      return new Set();
    }
  }

  function saveTicks() {
    try {
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify([...ticked]));
    } catch {
      // They then last as long as the page.
    }
  }

  let ticked = loadTicks();
  const boxes = document.querySelectorAll('input[data-tick]');
  const list = element('span', { className: 'names' });
  const size = element('small', {});
  const copyAll = element('button', { className: 'button primary copy' }, element('span', {}, 'Copy as one block', size));
  const clear = element('button', { className: 'button' }, 'Clear');
  const warning = element('span', { className: 'poor', role: 'status' });
  const tray = element('aside', { id: 'tray', ariaLabel: 'Ticked modules' }, list, copyAll, clear, warning);

  function showTicks() {
    for (const box of boxes) box.checked = ticked.has(box.dataset.tick);
    tray.hidden = ticked.size === 0;
    list.textContent = [...ticked].join(', ');
    const bytes = new Blob([snippet(ticked)]).size;
    size.textContent = `${(Math.round((bytes * 10) / 1024) / 10).toFixed(1)} KiB`;
    // Over three quarters of a limit, as in the warning of `polyroll-bundle snippet`.
    const judges = SNIPPETS.limits.filter((limit) => bytes > 0.75 * limit.bytes).map(({ judge }) => judge);
    warning.hidden = judges.length === 0;
    warning.textContent = `Near or over the size limit of ${judges.join(', ')}. The bundler keeps only what you call.`;
  }

  function editTicks(edit) {
    edit();
    saveTicks();
    showTicks();
  }

  for (const box of boxes) {
    box.addEventListener('change', () => editTicks(() => ticked[box.checked ? 'add' : 'delete'](box.dataset.tick)));
  }
  for (const button of document.querySelectorAll('button[data-copy]')) {
    button.addEventListener('click', () => copy(button, [button.dataset.copy]));
  }
  clear.addEventListener('click', () => editTicks(() => ticked.clear()));
  copyAll.addEventListener('click', () => copy(copyAll, [...ticked]));
  // The Back button restores a page as it was, with ticks that may have changed since.
  window.addEventListener('pageshow', (event) => {
    if (event.persisted) ticked = loadTicks();
    showTicks();
  });
  document.body.append(tray, announcer);
  showTicks();
})();
