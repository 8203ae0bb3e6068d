'use strict';

/** Makes an element. Strings among the children become text, never markup. */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

// mdBook's template is worded for a book with five themes.
document.getElementById('mdbook-theme-navy').textContent = 'Dark';
document.getElementById('mdbook-theme-light').parentNode.after(document.getElementById('mdbook-theme-navy').parentNode);
document.getElementById('mdbook-searchbar').placeholder = 'Search modules, methods and the manual';
