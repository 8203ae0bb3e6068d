// The guide's two widgets. Their forms are in the page; this fills in the results.
'use strict';

(() => {
  const MAX_BYTES = 2000;
  const { InputError, parseInteger } = arithmetic;

  /** Calls `update` now and on every edit, and shows the message of a mistake in the input. */
  function watch(form, update) {
    const refresh = () => {
      let message = '';
      try {
        update();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        message = error.message;
      }
      form.querySelector('.error').textContent = message;
      form.querySelector('.outcome').hidden = message !== '';
    };
    form.addEventListener('input', refresh);
    form.addEventListener('submit', (event) => event.preventDefault());
    refresh();
  }

  function bytesOf(name, text) {
    const bytes = [...new TextEncoder().encode(text)];
    if (bytes.length > MAX_BYTES) throw new InputError(`${name} must have at most ${MAX_BYTES} bytes.`);
    return bytes;
  }

  /** Printable ASCII as itself, and any other byte in hexadecimal. */
  function glyph(byte) {
    if (byte === 32) return '␣';
    return byte > 32 && byte < 127 ? String.fromCharCode(byte) : byte.toString(16).padStart(2, '0');
  }

  function windowWidget(form) {
    const fields = form.elements;
    const part = (name) => form.querySelector(`.${name}`);
    let start = 0;
    let run;

    function drawTape() {
      const { text, width, windows } = run;
      const cells = text.map((byte, i) => {
        const cell = element('span', { className: 'cell' }, glyph(byte), element('small', {}, String(byte)));
        cell.classList.toggle('inside', i >= start && i < start + width);
        cell.classList.toggle('gone', i === start - 1);
        if (i < windows.length) cell.dataset.kind = windows[i].kind;
        return cell;
      });
      part('tape').replaceChildren(...cells);
      part('tape').scrollLeft = cells[start].offsetLeft - part('tape').clientWidth / 3;
    }

    /** The rows [name, formula, value] that lead to the current window's hash. */
    function steps() {
      const { text, width, base, weight, windows } = run;
      const { hash, removed, shifted } = windows[start];
      if (start === 0) {
        const term = (i) => (i === width - 1 ? `${text[i]}` : `${text[i]}·${base}^${width - 1 - i}`);
        const terms = width > 4 ? [term(0), term(1), '…', term(width - 1)] : text.slice(0, width).map((_, i) => term(i));
        return [['start', terms.join(' + '), hash]];
      }
      return [
        ['remove', `${windows[start - 1].hash} − ${text[start - 1]}·${weight}`, removed],
        ['shift', `${removed} · ${base}`, shifted],
        ['add', `${shifted} + ${text[start + width - 1]}`, hash],
      ];
    }

    function draw() {
      const { width, base, modulus, weight, target, windows } = run;
      const { hash, kind } = windows[start];
      drawTape();
      part('steps').replaceChildren(
        ...steps().map(([name, formula, value]) =>
          element('li', {}, element('b', {}, name), element('span', {}, `${formula} ≡ `, element('output', {}, `${value}`))),
        ),
      );
      part('weight').textContent = `Modulo ${modulus}; the first symbol weighs ${base}^${width - 1} ≡ ${weight}.`;
      part('window-hash').textContent = hash;
      part('pattern-hash').textContent = target;
      part('finding').dataset.kind = kind;
      part('finding').textContent = { match: 'true match', spurious: 'spurious match', miss: 'no match' }[kind];
      part('position').textContent = `Window ${start + 1} of ${windows.length}`;
      for (const counted of ['match', 'spurious']) {
        part(`count-${counted}`).textContent = windows.filter((window) => window.kind === counted).length;
      }
      // Not `disabled`: a button that loses focus hands the arrow keys to mdBook, which turns the page.
      fields.back.ariaDisabled = start === 0;
      fields.step.ariaDisabled = start === windows.length - 1;
      fields.hit.ariaDisabled = nextHit() < 0;
    }

    const nextHit = () => run.windows.findIndex((window, i) => i > start && window.kind !== 'miss');

    function moveTo(position) {
      if (run?.windows[position] === undefined) return;
      start = position;
      draw();
    }

    watch(form, () => {
      run = undefined;
      const [text, pattern] = [bytesOf('The text', fields.text.value), bytesOf('The pattern', fields.pattern.value)];
      const base = parseInteger('The base', fields.base.value, 0n);
      const modulus = parseInteger('The modulus', fields.modulus.value, 1n);
      run = { text, width: pattern.length, base, modulus, ...arithmetic.slide(text, pattern, base, modulus) };
      moveTo(0);
    });
    fields.back.addEventListener('click', () => moveTo(start - 1));
    fields.step.addEventListener('click', () => moveTo(start + 1));
    fields.hit.addEventListener('click', () => moveTo(nextHit()));
    part('outcome').addEventListener('keydown', (event) => {
      const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!direction) return;
      event.stopPropagation();
      moveTo(start + direction);
    });
  }

  function boundsWidget(form) {
    watch(form, () => {
      const length = parseInteger('The length', form.elements.symbols.value, 1n);
      const count = parseInteger('The number of strings', form.elements.strings.value, 1n);
      const cell = (scheme, strings) => {
        const [top, bottom] = arithmetic.collisionBound(scheme, length, strings);
        const className = top * 1000n < bottom ? 'good' : 'poor';
        return element('td', { className }, arithmetic.formatProbability([top, bottom]));
      };
      const rows = Object.keys(arithmetic.SCHEMES).map((scheme) =>
        element('tr', {}, element('th', { scope: 'row' }, scheme), cell(scheme, 2n), cell(scheme, count)),
      );
      form.querySelector('tbody').replaceChildren(...rows);
    });
  }

  document.querySelectorAll('#window-widget').forEach(windowWidget);
  document.querySelectorAll('#bounds-widget').forEach(boundsWidget);
})();
