// The exact arithmetic behind the guide's widgets. Every number is a BigInt.
'use strict';

const arithmetic = (() => {
  const MERSENNE = 2n ** 61n - 1n;
  const MAX_DIGITS = 60;

  // The primes of each random scheme; each prime has a base of its own.
  const SCHEMES = {
    Mersenne61: [MERSENNE],
    Mersenne61x2: [MERSENNE, MERSENNE],
    Mersenne127: [2n ** 127n - 1n],
    DoubleMod: [1000000007n, 1000000009n],
  };

  /** A mistake in what the reader typed. Its message is shown to them. */
  class InputError extends Error {}

  const remainder = (number, modulus) => ((number % modulus) + modulus) % modulus;

  /** Reads a whole number as contestants write it: 1_000_000_007, 1e9+7, 2^61-1, 5*10^5. */
  function parseInteger(name, text, least) {
    const fail = (problem) => {
      throw new InputError(`${name} ${problem}.`);
    };
    const unreadable = () => fail('must be a whole number, such as 31, 1e9+7 or 2^61-1');
    const tooLarge = () => fail(`must have at most ${MAX_DIGITS} digits`);
    const power = (base, exponent) =>
      BigInt(exponent) > 4 * MAX_DIGITS ? tooLarge() : BigInt(base) ** BigInt(exponent);
    const factor = (word) => {
      const [, digits, exponent] = word.match(/^(\d+)(?:\^(\d+))?$/) ?? [];
      if (digits) return power(digits, exponent ?? 1);
      const [, whole, fraction = '', tens] = word.match(/^(\d+)(?:\.(\d+))?e\+?(\d+)$/i) ?? unreadable();
      const [scaled, unit] = [BigInt(whole + fraction) * power(10, tens), power(10, fraction.length)];
      return scaled % unit === 0n ? scaled / unit : unreadable();
    };
    const term = (word) =>
      word.replace(/^[+-]/, '').split('*').map(factor).reduce((a, b) => a * b, word[0] === '-' ? -1n : 1n);

    if (text.length > 4 * MAX_DIGITS) tooLarge();
    const plain = text
      .replace(/[⁰¹²³⁴-⁹]+/g, '^$&')
      .normalize('NFKC')
      .replace(/(?<=\d)[,' ](?=\d{3}(?!\d))/g, '')
      .replace(/(?<=\d)\s+(?=\d)/g, '?')
      .replace(/[\s_]/g, '')
      .replace(/[−–]/g, '-')
      .replace(/\*\*/g, '^')
      .replace(/[×·]/g, '*');
    const value = plain.split(/(?<!e)(?=[+-])/i).map(term).reduce((a, b) => a + b);
    if (value < least) fail(`must be at least ${least}`);
    if (value >= 10n ** BigInt(MAX_DIGITS)) tooLarge();
    return value;
  }

  /** The hash of `symbols`, with falling powers. */
  function hash(symbols, base, modulus) {
    return symbols.reduce((sum, symbol) => (sum * base + BigInt(symbol)) % modulus, 0n);
  }

  /**
   * Slides a window as long as `pattern` over `text`, both byte arrays. Each window has its
   * `hash` and its `kind`: 'match', 'spurious' or 'miss'. All but the first also have the values
   * on the way there, `removed` and `shifted`.
   */
  function slide(text, pattern, base, modulus) {
    const width = pattern.length;
    if (width === 0) throw new InputError('Type a pattern: its length is the width of the window.');
    if (width > text.length) {
      throw new InputError(`The pattern is longer than the text: ${width} bytes against ${text.length}.`);
    }
    const target = hash(pattern, base, modulus);
    const weight = pattern.slice(1).reduce((power) => (power * base) % modulus, 1n % modulus);
    const windows = [{ hash: hash(text.slice(0, width), base, modulus) }];
    for (let end = width; end < text.length; end++) {
      const removed = remainder(windows.at(-1).hash - BigInt(text[end - width]) * weight, modulus);
      const shifted = (removed * base) % modulus;
      windows.push({ removed, shifted, hash: (shifted + BigInt(text[end])) % modulus });
    }
    windows.forEach((window, start) => {
      if (window.hash !== target) window.kind = 'miss';
      else window.kind = pattern.every((symbol, i) => symbol === text[start + i]) ? 'match' : 'spurious';
    });
    return { target, weight, windows };
  }

  /** The bound on any collision among `count` strings, as a fraction [top, bottom]. */
  function collisionBound(scheme, length, count) {
    const pairs = (count * (count - 1n)) / 2n;
    return SCHEMES[scheme].reduce(([top, bottom], prime) => [top * length, bottom * prime], [pairs, 1n]);
  }

  /** A probability to two digits, in the notation of the library's docs: 4.3·10⁻¹³. */
  function formatProbability([top, bottom]) {
    if (top === 0n) return '0';
    if (top >= bottom) return 'no guarantee';
    let exponent = 0;
    for (; top < bottom; exponent++) top *= 10n;
    let tenths = (20n * top + bottom) / (2n * bottom);
    if (tenths === 100n) [tenths, exponent] = [10n, exponent - 1];
    if (exponent === 0) return '1.0';
    if (exponent <= 2) return `0.${'0'.repeat(exponent - 1)}${tenths}`;
    const power = `10⁻${[...String(exponent)].map((digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[digit]).join('')}`;
    return tenths === 10n ? power : `${tenths / 10n}.${tenths % 10n}·${power}`;
  }

  return { SCHEMES, InputError, parseInteger, slide, collisionBound, formatProbability };
})();
