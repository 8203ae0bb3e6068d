'use strict';

/** Makes an element. Strings among the children become text, never markup. */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

// mdBook's template words this for a book.
document.getElementById('mdbook-searchbar').placeholder = 'Search modules, methods and the manual';
